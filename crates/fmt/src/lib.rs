//! Text to formatted text, in one style that is [`WIDTH`] columns wide.
//!
//! The formatter never prints a token or a comment. It rewrites only what lies between them: white space, and the last
//! separator of a list. A declaration with a syntax error is left as it is, with the gaps on both sides of it. A second
//! run changes nothing. Any text is taken, in time and space linear in its size.
//!
//! `file` walks the declarations, `tree` measures one, `layout` chooses where its lines break, and `gap` makes edits.

mod file;
mod gap;
mod layout;
mod tree;

use tenon_syntax::{SyntaxError, TextRange};

/// In the columns of a terminal, where most Chinese characters take two.
pub const WIDTH: usize = 100;

/// A replacement of `range`, in the text as it was before any edit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Formatted {
    pub text: String,
    /// The first error of each declaration that was left as it is, with its range in the original text.
    pub errors: Vec<SyntaxError>,
}

pub fn format(text: &str) -> String {
    format_with_errors(text).text
}

pub fn format_with_errors(text: &str) -> Formatted {
    let (edits, errors) = file::edit(text, None);
    let mut formatted = String::with_capacity(text.len());
    let mut end = 0;
    for edit in edits {
        formatted.extend([&text[end..edit.range.start().into()], &edit.text]);
        end = edit.range.end().into();
    }
    formatted.push_str(&text[end..]);
    Formatted { text: formatted, errors }
}

/// Small edits, in order and apart from each other, that turn `text` into `format(text)`.
pub fn edits(text: &str) -> Vec<Edit> {
    file::edit(text, None).0
}

/// Those of the [`edits`] that lie in `range` or in a declaration that it touches. Members of a `mutual` count singly.
pub fn edits_in(text: &str, range: TextRange) -> Vec<Edit> {
    file::edit(text, Some(range)).0
}
