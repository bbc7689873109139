//! Rename.

use tenon_db::Database;
use tenon_syntax::TextRange;

use crate::{Cursor, FileEdit};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RenameTarget {
    /// What the cursor is on.
    pub range: TextRange,
    /// The name as it is offered for editing: with no backticks, parentheses or tag's quote.
    pub placeholder: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RenameRefusal {
    /// One line for the user, which names the place that is in the way.
    pub reason: String,
}

pub fn prepare_rename(_database: &Database, _cursor: Cursor) -> Result<RenameTarget, RenameRefusal> {
    Err(RenameRefusal { reason: "there is no name here".to_owned() })
}

/// `new_name` is as the user typed it. The edits are ordered by path, and none is in a built-in file.
pub fn rename(_database: &Database, _cursor: Cursor, _new_name: &str) -> Result<Vec<FileEdit>, RenameRefusal> {
    Err(RenameRefusal { reason: "there is no name here".to_owned() })
}
