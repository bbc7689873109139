//! Text to formatted text. The layout is not written yet: so far, every text is left as it is.

use tenon_syntax::{TextRange, TextSize};

/// A replacement of `range`, in the text as it was before any edit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

pub fn format(text: &str) -> String {
    text.to_owned()
}

/// Ordered, disjoint edits that turn `text` into `format(text)`.
pub fn edits(text: &str) -> Vec<Edit> {
    edits_in(text, TextRange::up_to(TextSize::of(text)))
}

/// The edits of the declarations that `range` touches.
pub fn edits_in(_text: &str, _range: TextRange) -> Vec<Edit> {
    Vec::new()
}
