//! Changes to text that a feature proposes.

use tenon_db::File;
use tenon_syntax::{TextRange, TextSize};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

/// The edits of one file. They do not overlap, are in the order of the text, and all refer to the text as it is now.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileEdit {
    pub file: File,
    pub edits: Vec<TextEdit>,
}

impl TextEdit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> TextEdit {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(TextRange::empty(offset), text)
    }
}

/// `edits` must be ordered like those of a [`FileEdit`].
pub fn apply_edits(text: &str, edits: &[TextEdit]) -> String {
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        result += &text[copied..edit.range.start().into()];
        result += &edit.text;
        copied = edit.range.end().into();
    }
    result + &text[copied..]
}

/// The end of the line that holds `offset`, before its line break.
pub(crate) fn line_stop(text: &str, offset: TextSize) -> TextSize {
    let rest = &text[offset.into()..];
    offset + TextSize::new(rest.find(['\n', '\r']).unwrap_or(rest.len()) as u32)
}
