//! Go to implementation: from a record type to the declared values that have it.

use tenon_db::Database;

use crate::{Cursor, Definition};

/// The targets are ordered by path and position.
pub fn implementations(_database: &Database, _cursor: Cursor) -> Option<Definition> {
    None
}
