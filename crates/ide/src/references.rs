//! Find references and highlights.

use tenon_db::{Database, Location};

use crate::Cursor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reference {
    /// It may lie in a built-in file.
    pub location: Location,
    /// Whether the name is declared or bound here. A field may be declared in several record types.
    pub is_declaration: bool,
}

/// Every place that means what the cursor is on, each once, ordered by path and position.
pub fn references(_database: &Database, _cursor: Cursor) -> Vec<Reference> {
    Vec::new()
}

/// The references that the cursor's own file shows, in order.
pub fn highlights(_database: &Database, _cursor: Cursor) -> Vec<Reference> {
    Vec::new()
}
