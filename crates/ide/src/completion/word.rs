//! The word that is being typed.

use tenon_db::Database;
use tenon_name::{Name, is_name_continue, is_name_start};
use tenon_syntax::{SyntaxKind, TextRange, TextSize};

use crate::{Cursor, marker};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum WordKind {
    Name,
    Tag,
    Directive,
}

pub(super) struct Word {
    /// It may be empty, and it takes in a `'`, a `#` or backticks.
    pub range: TextRange,
    pub kind: WordKind,
    /// Its letters before the cursor.
    pub typed: String,
}

/// Nothing in a comment, a literal or a goal.
pub(super) fn at(database: &Database, Cursor { file, offset }: Cursor) -> Option<Word> {
    let text = database.text(file);
    let (before, after) = text.split_at_checked(offset.into())?;
    let draft = database.draft(file, TextRange::empty(offset), "");
    let left =
        marker::tokens_at(&draft, offset).next().filter(|token| token.text_range().start() + draft.start < offset);
    let mut range = TextRange::empty(offset);
    if let Some(token) = left {
        let is_word = |first: char| is_name_start(first) || "'#`".contains(first);
        match token.kind() {
            SyntaxKind::Comment | SyntaxKind::DocComment | SyntaxKind::StringToken => return None,
            SyntaxKind::IntegerToken | SyntaxKind::GoalToken => return None,
            _ if token.text().starts_with(is_word) => range = token.text_range() + draft.start,
            SyntaxKind::Invalid => return None,
            _ => {}
        }
    }
    if range.is_empty() && after.starts_with(is_name_start) {
        range = TextRange::at(offset, TextSize::of(after) - TextSize::of(after.trim_start_matches(is_name_continue)));
    }
    // A backtick that is never closed takes the rest of its line.
    if text[range].matches('`').count() == 1
        || text[range].starts_with('#') && text[range].contains(char::is_whitespace)
    {
        range = TextRange::new(range.start(), offset);
    }
    let kind = match text[range].chars().next() {
        Some('\'') => WordKind::Tag,
        Some('#') => WordKind::Directive,
        _ => WordKind::Name,
    };
    let typed = before[range.start().into()..].trim_start_matches(['\'', '#', '`']).trim_end_matches('`').to_owned();
    Some(Word { range, kind, typed })
}

impl Word {
    /// Whether the name has the typed letters in their order, whatever their case.
    pub fn matches(&self, name: Name) -> bool {
        let mut letters = name.as_str().chars().flat_map(char::to_lowercase);
        self.typed.chars().flat_map(char::to_lowercase).all(|typed| letters.any(|letter| letter == typed))
    }
}
