//! The outline of a document, and the search in the workspace.

// A literal of these types has to name their deprecated field.
#![allow(deprecated)]

use tenon_db::{File, SymbolKind as Kind};
use tenon_ide::{OutlineEntry, SymbolMatch};
use tower_lsp::lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind, TextDocumentIdentifier, Url,
    WorkspaceSymbolParams,
};

use crate::capabilities::known_kind;
use crate::snapshot::Snapshot;

pub fn outline(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Option<DocumentSymbolResponse> {
    let file = snapshot.file(&document.uri)?;
    let symbols = nested(snapshot, file, tenon_ide::document_symbols(&snapshot.database, file));
    Some(if snapshot.capabilities.nested_symbols { symbols.into() } else { flat(symbols, None, &document.uri).into() })
}

fn nested(snapshot: &Snapshot, file: File, entries: Vec<OutlineEntry>) -> Vec<DocumentSymbol> {
    let symbol = |entry: OutlineEntry| DocumentSymbol {
        name: entry.name,
        detail: entry.detail,
        kind: kind(&snapshot.capabilities.document_symbol_kinds, entry.kind),
        tags: None,
        deprecated: None,
        range: snapshot.range(file, entry.range),
        selection_range: snapshot.range(file, entry.name_range),
        children: (!entry.parts.is_empty()).then(|| nested(snapshot, file, entry.parts)),
    };
    entries.into_iter().map(symbol).collect()
}

fn flat(symbols: Vec<DocumentSymbol>, container: Option<&str>, uri: &Url) -> Vec<SymbolInformation> {
    let with_parts = |DocumentSymbol { name, kind, range, children, .. }| {
        let parts = flat(children.unwrap_or_default(), Some(&name), uri);
        [information(name, kind, Location::new(uri.clone(), range), container.map(Into::into))].into_iter().chain(parts)
    };
    symbols.into_iter().flat_map(with_parts).collect()
}

pub fn search(snapshot: &Snapshot, parameters: &WorkspaceSymbolParams) -> Option<Vec<SymbolInformation>> {
    let convert = |found: SymbolMatch| {
        let kind = kind(&snapshot.capabilities.workspace_symbol_kinds, found.kind);
        Some(information(found.name, kind, snapshot.location(found.location)?, found.container))
    };
    Some(tenon_ide::workspace_symbols(&snapshot.database, &parameters.query).into_iter().filter_map(convert).collect())
}

fn information(name: String, kind: SymbolKind, location: Location, container: Option<String>) -> SymbolInformation {
    SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name: container }
}

pub fn kind(listed: &[SymbolKind], kind: Kind) -> SymbolKind {
    match kind {
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Value => SymbolKind::CONSTANT,
        Kind::RecordType => known_kind(listed, (SymbolKind::STRUCT, SymbolKind::CLASS)),
        Kind::VariantType | Kind::DataType => SymbolKind::ENUM,
        Kind::OtherType => SymbolKind::CLASS,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Tag => known_kind(listed, (SymbolKind::ENUM_MEMBER, SymbolKind::CONSTRUCTOR)),
        Kind::Field => SymbolKind::FIELD,
        Kind::Assignment => SymbolKind::PROPERTY,
    }
}
