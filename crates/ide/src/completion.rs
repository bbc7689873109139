//! Completion.

use tenon_db::Database;
use tenon_syntax::TextRange;

use crate::{Cursor, Markup};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// The word that a choice replaces. It holds the cursor, and lies on one line.
    pub range: TextRange,
    /// The best first.
    pub items: Vec<Completion>,
    /// Whether some were left out, so that typing on should ask again.
    pub incomplete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    /// What is shown and matched against the word.
    pub label: String,
    pub kind: CompletionKind,
    /// Plain text to put in.
    pub text: String,
    /// What to put in instead where `$1`, `${2:name}` and `$0` are understood. Users' text in it is escaped.
    pub snippet: Option<String>,
    /// Its type, as a rule.
    pub detail: Option<String>,
    pub documentation: Option<Markup>,
    /// Whether it is known to suit the place.
    pub fits: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Field,
    Variable,
    Value,
    Function,
    Type,
    Constructor,
    Tag,
    Module,
    Keyword,
    /// Worth offering only to a client that understands snippets.
    Snippet,
}

/// `modules` lists the paths, from the project's root, of the source files that could be imported.
pub fn completions(_: &Database, _: Cursor, _modules: &dyn Fn() -> Vec<std::path::PathBuf>) -> Option<Completions> {
    None
}
