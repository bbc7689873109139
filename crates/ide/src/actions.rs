//! Code actions.

use tenon_db::{Code, Database, File};
use tenon_syntax::TextRange;

use crate::TextEdit;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    /// The diagnostic that it mends. An action with none is a rewrite.
    pub fixes: Option<(Code, TextRange)>,
    pub preferred: bool,
    /// In the file that was asked about, ordered and apart.
    pub edits: Vec<TextEdit>,
}

pub fn actions(_: &Database, _: File, _: TextRange) -> Vec<Action> {
    Vec::new()
}
