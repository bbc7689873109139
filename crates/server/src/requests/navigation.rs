//! Hover, the three jumps, references and highlights.

use tenon_db::Database;
use tenon_ide::{Cursor, Definition, Reference};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Hover, HoverContents, Location, LocationLink,
    ReferenceParams, TextDocumentPositionParams,
};

use crate::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<Hover> {
    let cursor = snapshot.cursor(place)?;
    let hover = tenon_ide::hover(&snapshot.database, cursor)?;
    let content = super::markup(&hover.content, &snapshot.capabilities.hover_format);
    Some(Hover { contents: HoverContents::Markup(content), range: Some(snapshot.range(cursor.file, hover.range)) })
}

pub fn definition(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<GotoDefinitionResponse> {
    jump(snapshot, place, tenon_ide::definition, snapshot.capabilities.definition_links)
}

pub fn type_definition(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<GotoDefinitionResponse> {
    jump(snapshot, place, tenon_ide::type_definition, snapshot.capabilities.type_definition_links)
}

pub fn implementations(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<GotoDefinitionResponse> {
    jump(snapshot, place, tenon_ide::implementations, snapshot.capabilities.implementation_links)
}

fn jump(
    snapshot: &Snapshot,
    place: &TextDocumentPositionParams,
    find: fn(&Database, Cursor) -> Option<Definition>,
    takes_links: bool,
) -> Option<GotoDefinitionResponse> {
    let cursor = snapshot.cursor(place)?;
    let found = find(&snapshot.database, cursor)?;
    let targets: Vec<Location> = found.targets.into_iter().filter_map(|target| snapshot.location(target)).collect();
    let link = |target: Location| LocationLink {
        origin_selection_range: Some(snapshot.range(cursor.file, found.range)),
        target_uri: target.uri,
        target_range: target.range,
        target_selection_range: target.range,
    };
    (!targets.is_empty()).then(|| match takes_links {
        true => GotoDefinitionResponse::Link(targets.into_iter().map(link).collect()),
        false => GotoDefinitionResponse::Array(targets),
    })
}

pub fn references(snapshot: &Snapshot, parameters: &ReferenceParams) -> Option<Vec<Location>> {
    let mut found = tenon_ide::references(&snapshot.database, snapshot.cursor(&parameters.text_document_position)?);
    found.retain(|reference| parameters.context.include_declaration || !reference.is_declaration);
    Some(found.into_iter().filter_map(|reference| snapshot.location(reference.location)).collect())
}

pub fn highlights(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<Vec<DocumentHighlight>> {
    let highlight = |Reference { location, is_declaration }| DocumentHighlight {
        range: snapshot.range(location.file, location.range),
        kind: Some(if is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(tenon_ide::highlights(&snapshot.database, snapshot.cursor(place)?).into_iter().map(highlight).collect())
}
