//! Semantic tokens: what each name means, for its colour.

use tenon_db::{Database, File};
use tenon_syntax::TextRange;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SemanticToken {
    /// Never empty, and on one line.
    pub range: TextRange,
    pub kind: SemanticKind,
    /// Whether the name is declared or bound here.
    pub is_declaration: bool,
    /// Whether it is of the prelude or `Std`.
    pub is_built_in: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SemanticKind {
    Type,
    /// Also a name opened by `use`.
    Field,
    Constructor,
    Tag,
    Parameter,
    Variable,
    Function,
    Operator,
    Module,
}

/// In order, with no overlap. With a `range`, only the tokens that touch it, and only their blocks are checked.
pub fn semantic_tokens(_database: &Database, _file: File, _range: Option<TextRange>) -> Vec<SemanticToken> {
    Vec::new()
}
