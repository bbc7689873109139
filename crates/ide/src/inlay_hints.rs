//! Inlay hints.

use tenon_db::{Database, File};
use tenon_syntax::{TextRange, TextSize};

use crate::TextEdit;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct HintSettings {
    pub types: bool,
    pub implicit_arguments: bool,
    pub results: bool,
}

impl Default for HintSettings {
    fn default() -> HintSettings {
        HintSettings { types: true, implicit_arguments: false, results: true }
    }
}

/// It is shown with a space before it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    /// Short, and on one line.
    pub label: String,
    /// Plain text, where the label had to be cut.
    pub whole: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HintKind {
    Type,
    ImplicitArgument,
    Result,
}

pub fn inlay_hints(_: &Database, _: File, _: TextRange, _: HintSettings) -> Vec<InlayHint> {
    let _ = TextEdit::insert(0.into(), "");
    Vec::new()
}
