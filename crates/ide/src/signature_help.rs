//! Signature help.

use std::ops::Range;

use tenon_db::Database;

use crate::{Cursor, Markup};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignatureHelp {
    /// The function's name, its binders and its result, on one line.
    pub label: String,
    /// The binders, in bytes of `label`.
    pub parameters: Vec<Range<usize>>,
    pub active: Option<usize>,
    pub documentation: Option<Markup>,
}

pub fn signature_help(_: &Database, _: Cursor) -> Option<SignatureHelp> {
    None
}
