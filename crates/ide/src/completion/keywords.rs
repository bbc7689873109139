//! Keywords and snippets, where the tokens around the marker allow them.

use tenon_syntax::SyntaxKind::{self, *};
use tenon_syntax::{SyntaxNode, SyntaxToken};

use super::{Completion, CompletionKind};
use crate::marker;

/// The keyword, how the snippet is described, and the snippet.
type Template = (&'static str, &'static str, &'static str);

const DECLARATIONS: &[Template] = &[
    ("def", "a value", "def ${1:name} : ${2:Int} = ${0:?}"),
    ("def", "a function", "def ${1:name} (${2:x} : ${3:Int}) : ${4:Int} = ${0:?}"),
    ("type", "a record type", "type ${1:Name} = {\n\t${2:label} : ${3:Int},$0\n}"),
    ("type", "a variant", "type ${1:Name} = variant { ${2:none}, ${3:some} : ${4:Int} }"),
    ("data", "an inductive type", "data ${1:Name} where {\n\t${2:constructor},$0\n}"),
    ("postulate", "a constant with no definition", "postulate ${1:name} : ${0:Set}"),
];

const OUTERMOST: &[Template] = &[("mutual", "declarations that see each other", "mutual {\n\t$0\n}")];

const EXPRESSIONS: &[Template] = &[
    ("match", "cases of a value", "match ${1:?} with {$0}"),
    ("if", "a conditional", "if ${1:?} then ${2:?} else ${0:?}"),
    ("let", "a local definition", "let ${1:name} = ${2:?} in ${0:?}"),
    ("use", "the fields of a record as names", "use ${1:?} in ${0:?}"),
    ("do", "effects in order", "do {\n\t$0\n}"),
];

fn keywords(words: &[&str]) -> impl Iterator<Item = Completion> {
    words.iter().map(|word| Completion::new(CompletionKind::Keyword, *word))
}

fn snippets(templates: &[Template]) -> impl Iterator<Item = Completion> {
    templates.iter().map(|&(word, detail, snippet)| Completion {
        snippet: Some(snippet.to_owned()),
        detail: Some(detail.to_owned()),
        ..Completion::new(CompletionKind::Snippet, word)
    })
}

pub(super) fn directives() -> Vec<Completion> {
    keywords(&["#check", "#eval", "#assert", "#option"]).collect()
}

pub(super) fn expressions() -> impl Iterator<Item = Completion> {
    keywords(&["match", "if", "let", "use", "do", "variant", "Set", "Power"]).chain(snippets(EXPRESSIONS))
}

pub(super) fn declarations(token: &SyntaxToken) -> Vec<Completion> {
    let mut items: Vec<_> = keywords(&["def", "type", "data", "postulate"]).chain(snippets(DECLARATIONS)).collect();
    items.extend(keywords(&["private", "opaque", "partial"]));
    let follows_modifier = marker::previous(token).is_some_and(|previous| previous.kind().is_modifier());
    if !follows_modifier && open_mutual(token).is_none() {
        items.extend(keywords(&["import", "mutual"]).chain(snippets(OUTERMOST)).chain(directives()));
    }
    items
}

fn has(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.children_with_tokens().any(|part| part.kind() == kind)
}

fn open_mutual(token: &SyntaxToken) -> Option<SyntaxNode> {
    let is_past = |mutual: &SyntaxNode| {
        let mut closers = mutual.children_with_tokens().filter(|part| part.kind() == RightBrace);
        closers.any(|closer| closer.text_range().end() <= token.text_range().start())
    };
    token.parent_ancestors().find(|node| node.kind() == Mutual && !is_past(node))
}

fn ends_term(token: &SyntaxToken) -> bool {
    let is_atom = matches!(token.kind(), Identifier | Underscore | IntegerToken | StringToken | TagToken | GoalToken);
    is_atom || matches!(token.kind(), UniverseKeyword | RightParenthesis | RightBracket | RightBrace)
}

/// The width of the white space before a token that starts its line.
fn indentation(token: &SyntaxToken) -> Option<usize> {
    let root = token.parent_ancestors().last()?;
    let Some(before) = root.token_at_offset(token.text_range().start()).left_biased().filter(|before| before != token)
    else {
        return Some(0);
    };
    let line = before.text().rsplit(['\n', '\r']).next().filter(|_| before.kind() == Whitespace)?;
    (line.len() < before.text().len() || before.text_range().start() == 0.into()).then(|| line.chars().count())
}

/// Layout means nothing to the parser, but a word that lines up with the declaration above is meant to start another.
pub(super) fn starts_declaration(token: &SyntaxToken) -> bool {
    let Some(previous) = marker::previous(token) else { return true };
    let opens_mutual = previous.kind() == LeftBrace && previous.parent().is_some_and(|node| node.kind() == Mutual);
    if previous.kind().is_modifier() || opens_mutual {
        return true;
    }
    let above = previous.parent_ancestors().find(|node| node.kind().is_declaration() || node.kind() == Mutual);
    let first = above.and_then(|node| {
        node.descendants_with_tokens().filter_map(|part| part.into_token()).find(|token| !token.kind().is_trivia())
    });
    let margin = first.as_ref().and_then(indentation).unwrap_or(0);
    ends_term(&previous) && indentation(token).is_some_and(|own| own <= margin)
}

/// The keyword that the innermost unfinished construct waits for, after a term.
pub(super) fn continuations(token: &SyntaxToken) -> Vec<Completion> {
    if !marker::previous(token).is_some_and(|previous| ends_term(&previous)) {
        return Vec::new();
    }
    let awaited = |node: SyntaxNode| match node.kind() {
        If if !has(&node, ThenKeyword) => Some("then"),
        If if !has(&node, ElseKeyword) => Some("else"),
        Let | Use if !has(&node, InKeyword) => Some("in"),
        Match if !has(&node, WithKeyword) => Some("with"),
        Data if !has(&node, WhereKeyword) => Some("where"),
        Binder | Field if !has(&node, Condition) && has(&node, Annotation) => Some("where"),
        Def | LocalFunction if !has(&node, Equals) && !has(&node, Decreasing) && has(&node, Binder) => {
            Some("decreasing")
        }
        _ => None,
    };
    let word = token.parent_ancestors().find_map(awaited);
    let is_needed = |word: &str| {
        word != "decreasing"
            && (word != "where" || token.parent_ancestors().all(|node| !matches!(node.kind(), Binder | Field)))
    };
    word.map(|word| Completion { fits: is_needed(word), ..Completion::new(CompletionKind::Keyword, word) })
        .into_iter()
        .collect()
}
