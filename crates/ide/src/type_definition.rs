//! Go to type definition: from a term to the declared types that its type names.

use tenon_db::Database;

use crate::{Cursor, Definition};

/// The head of the type comes first.
pub fn type_definition(_database: &Database, _cursor: Cursor) -> Option<Definition> {
    None
}
