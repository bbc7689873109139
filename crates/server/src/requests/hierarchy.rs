//! The type hierarchy, and `tenon/typeGraph`.

use serde_json::{Value, json};
use tenon_db::{Database, Symbol, SymbolKind};
use tenon_ide::{Cursor, HierarchyForm, HierarchyType, TypeGraphEdge};
use tower_lsp::lsp_types::{Location, TextDocumentPositionParams, TypeHierarchyItem};

use super::symbols;
use crate::snapshot::Snapshot;

pub fn prepare(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<Vec<TypeHierarchyItem>> {
    Some(vec![item(snapshot, tenon_ide::prepare_type_hierarchy(&snapshot.database, snapshot.cursor(place)?)?)?])
}

pub fn supertypes(snapshot: &Snapshot, of: &TypeHierarchyItem) -> Option<Vec<TypeHierarchyItem>> {
    related(snapshot, of, tenon_ide::supertypes)
}

pub fn subtypes(snapshot: &Snapshot, of: &TypeHierarchyItem) -> Option<Vec<TypeHierarchyItem>> {
    related(snapshot, of, tenon_ide::subtypes)
}

/// The type is found again by its name, since the file may have been edited after the item was sent.
fn related(
    snapshot: &Snapshot,
    of: &TypeHierarchyItem,
    find: fn(&Database, Cursor) -> Vec<HierarchyType>,
) -> Option<Vec<TypeHierarchyItem>> {
    let file = snapshot.file(&of.uri)?;
    let is_named = |symbol: &Symbol| symbol.depth == 0 && symbol.name.to_string() == of.name;
    let offset = snapshot.database.symbols(file).into_iter().find(is_named)?.name_range.start();
    Some(
        find(&snapshot.database, Cursor { file, offset }).into_iter().filter_map(|each| item(snapshot, each)).collect(),
    )
}

fn item(snapshot: &Snapshot, found: HierarchyType) -> Option<TypeHierarchyItem> {
    let Location { uri, range: selection_range } = snapshot.location(found.location)?;
    let kind = match found.form {
        HierarchyForm::Record => SymbolKind::RecordType,
        HierarchyForm::Variant => SymbolKind::VariantType,
        HierarchyForm::Other => SymbolKind::OtherType,
    };
    Some(TypeHierarchyItem {
        name: found.name,
        kind: symbols::kind(&snapshot.capabilities.document_symbol_kinds, kind),
        tags: None,
        detail: Some(found.module),
        uri,
        range: snapshot.range(found.location.file, found.declaration),
        selection_range,
        data: None,
    })
}

/// A type whose file the client could not open is left out, with its edges.
pub fn graph(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<Value> {
    let graph = tenon_ide::type_graph(&snapshot.database, snapshot.cursor(place)?)?;
    let mut nodes = Vec::new();
    let add = |node: HierarchyType| {
        let location = snapshot.location(node.location)?;
        nodes.push(json!({ "name": node.name, "module": node.module, "location": location, "fields": node.fields }));
        Some(nodes.len() - 1)
    };
    let indices: Vec<Option<usize>> = graph.nodes.into_iter().map(add).collect();
    let edge = |TypeGraphEdge { subtype, supertype, added, narrowed, equal }| {
        let (subtype, supertype) = (indices[subtype]?, indices[supertype]?);
        Some(
            json!({ "subtype": subtype, "supertype": supertype, "added": added, "narrowed": narrowed, "equal": equal }),
        )
    };
    let edges: Vec<Value> = graph.edges.into_iter().filter_map(edge).collect();
    Some(json!({ "center": indices[graph.center]?, "nodes": nodes, "edges": edges, "truncated": graph.truncated }))
}
