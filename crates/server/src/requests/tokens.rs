//! Semantic tokens.

use tenon_ide::SemanticKind;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
    SemanticTokensRangeParams, SemanticTokensRangeResult, SemanticTokensResult, TextDocumentIdentifier, Url,
};

use crate::snapshot::Snapshot;

const TYPES: [(SemanticTokenType, &[SemanticKind]); 8] = [
    (SemanticTokenType::TYPE, &[SemanticKind::Type]),
    (SemanticTokenType::PROPERTY, &[SemanticKind::Field]),
    (SemanticTokenType::ENUM_MEMBER, &[SemanticKind::Constructor, SemanticKind::Tag]),
    (SemanticTokenType::PARAMETER, &[SemanticKind::Parameter]),
    (SemanticTokenType::VARIABLE, &[SemanticKind::Variable]),
    (SemanticTokenType::FUNCTION, &[SemanticKind::Function]),
    (SemanticTokenType::OPERATOR, &[SemanticKind::Operator]),
    (SemanticTokenType::NAMESPACE, &[SemanticKind::Module]),
];

type Applies = fn(&tenon_ide::SemanticToken) -> bool;

const MODIFIERS: [(SemanticTokenModifier, Applies); 3] = [
    (SemanticTokenModifier::DECLARATION, |token| token.is_declaration),
    (SemanticTokenModifier::DEFAULT_LIBRARY, |token| token.is_built_in),
    (SemanticTokenModifier::new("tag"), |token| token.kind == SemanticKind::Tag),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(name, _)| name).into(),
        token_modifiers: MODIFIERS.map(|(name, _)| name).into(),
    }
}

pub fn full(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Option<SemanticTokensResult> {
    tokens(snapshot, &document.uri, None).map(Into::into)
}

pub fn in_range(snapshot: &Snapshot, parameters: &SemanticTokensRangeParams) -> Option<SemanticTokensRangeResult> {
    tokens(snapshot, &parameters.text_document.uri, Some(parameters.range)).map(Into::into)
}

/// A token of a type that the client does not list is left out. Clients list no modifiers but the standard ones, and
/// pass over those that they do not know, so all are sent.
fn tokens(snapshot: &Snapshot, uri: &Url, range: Option<Range>) -> Option<SemanticTokens> {
    let file = snapshot.file(uri)?;
    let listed = &snapshot.capabilities.token_types;
    let is_listed = TYPES.map(|(name, _)| listed.as_ref().is_none_or(|listed| listed.contains(&name)));
    let mut previous = Position::default();
    let encode = |token: tenon_ide::SemanticToken| {
        let index =
            TYPES.iter().position(|(_, kinds)| kinds.contains(&token.kind)).filter(|&index| is_listed[index])?;
        let Range { start, end } = snapshot.range(file, token.range);
        let before = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: index as u32,
            token_modifiers_bitset: MODIFIERS
                .iter()
                .rfold(0, |bits, (_, applies)| bits << 1 | u32::from(applies(&token))),
        })
    };
    let found =
        tenon_ide::semantic_tokens(&snapshot.database, file, range.map(|range| snapshot.text_range(file, range)));
    Some(SemanticTokens { result_id: None, data: found.into_iter().filter_map(encode).collect() })
}
