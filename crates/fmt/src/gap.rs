//! What lies between two tokens, and the edits that put it in order.
//!
//! A gap is comments, with *fillers* around them: white space, and perhaps the last separator of a list. A comment that
//! follows code stays on its line, and any other keeps a line of its own. A line that already ends keeps its kind of
//! line end, so only new ones need the file's.

use std::ops::Range;

use tenon_syntax::{TextRange, TextSize};

use crate::Edit;

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// What a gap should be.
#[derive(Clone, Copy)]
pub enum Gap {
    /// The tokens share a line, so the gap holds no comment.
    Inline {
        space: bool,
    },
    /// The next token starts a line. A blank line beside a comment is kept in any case.
    Line {
        indent: usize,
        keeps_blank: bool,
    },
    /// A line for the first item after an opening bracket.
    First {
        indent: usize,
    },
    /// A line for a closing bracket. Comments before it line up with the items.
    Last {
        indent: usize,
        item_indent: usize,
        separator: &'static str,
    },
    StartOfFile,
    EndOfFile,
}

pub fn has_comment(gap: &str) -> bool {
    gap.contains("--")
}

/// Only for a gap with no comment.
pub fn has_blank_line(filler: &str) -> bool {
    let lines = |run: &str| run.matches(LINE_ENDS).count() - run.matches("\r\n").count();
    filler.split([',', ';']).any(|run| lines(run) > 1)
}

fn first_line_end(text: &str) -> Option<&str> {
    let rest = &text[text.find(LINE_ENDS)?..];
    Some(&rest[..if rest.starts_with("\r\n") { 2 } else { 1 }])
}

pub struct Editor<'text> {
    text: &'text str,
    line_end: &'text str,
    pub edits: Vec<Edit>,
}

impl<'text> Editor<'text> {
    pub fn new(text: &'text str) -> Editor<'text> {
        Editor { text, line_end: first_line_end(text).unwrap_or("\n"), edits: Vec::new() }
    }

    pub fn rewrite(&mut self, range: Range<usize>, gap: Gap) {
        let mut start = range.start;
        loop {
            let comment = self.text[start..range.end].find("--").map(|distance| start + distance);
            let end = comment.unwrap_or(range.end);
            let filler = self.filler(start..end, gap, start == range.start, comment.is_none());
            self.replace(start..end, &filler);
            if comment.is_none() {
                return;
            }
            start = self.text[end..range.end].find(LINE_ENDS).map_or(range.end, |length| end + length);
        }
    }

    /// What should stand at `range`, which may be the first filler of its gap, the last, both or neither.
    fn filler(&self, range: Range<usize>, gap: Gap, is_first: bool, is_last: bool) -> String {
        let is_at_start = is_first && (matches!(gap, Gap::StartOfFile) || range.start == 0);
        let old = &self.text[range];
        let (indent, keeps_blank) = match gap {
            _ if is_at_start => return String::new(),
            Gap::Inline { space } => return " ".repeat(space.into()),
            Gap::Line { indent, keeps_blank } => (indent, keeps_blank || !(is_first && is_last)),
            Gap::First { indent } => (indent, !is_first),
            Gap::Last { indent, .. } if is_last => (indent, false),
            Gap::Last { item_indent, .. } => (item_indent, true),
            Gap::StartOfFile => (0, true),
            Gap::EndOfFile => (0, !is_last),
        };
        let separator = match gap {
            Gap::Last { separator, .. } if is_first => separator,
            _ => "",
        };
        match first_line_end(old) {
            None if !is_last => [separator, " "].concat(),
            line_end => {
                let count = 1 + usize::from(keeps_blank && has_blank_line(old));
                [separator, &line_end.unwrap_or(self.line_end).repeat(count), &" ".repeat(indent)].concat()
            }
        }
    }

    /// Replaces only the part that differs, and never half of a CRLF. `new` is ASCII, so no character is split.
    fn replace(&mut self, range: Range<usize>, new: &str) {
        let old = &self.text[range.clone()];
        if old == new {
            return;
        }
        let splits = |offset: usize| old[..offset].ends_with('\r') && old[offset..].starts_with('\n');
        let mut prefix = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
        prefix -= usize::from(splits(prefix));
        let backwards = old[prefix..].bytes().rev().zip(new[prefix..].bytes().rev());
        let mut suffix = backwards.take_while(|(old, new)| old == new).count();
        suffix -= usize::from(splits(old.len() - suffix));
        let range = text_range(range.start + prefix..range.end - suffix);
        self.edits.push(Edit { range, text: new[prefix..new.len() - suffix].to_owned() });
    }
}

pub fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(range.start as u32), TextSize::new(range.end as u32))
}
