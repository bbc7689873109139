//! The type hierarchy: which named types include which.

use tenon_db::{Database, Location};
use tenon_syntax::TextRange;

use crate::Cursor;

/// A declared type. To ask about it again, put a cursor at the start of its `location`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HierarchyType {
    pub name: String,
    /// The dotted name of its module.
    pub module: String,
    /// Its name in its declaration, which may be built in.
    pub location: Location,
    /// The whole declaration.
    pub declaration: TextRange,
    pub form: HierarchyForm,
    /// The labels of a record type, or the tags of a variant.
    pub fields: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HierarchyForm {
    Record,
    Variant,
    Other,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TypeGraph {
    /// Like the ends of the edges, an index into `nodes`.
    pub center: usize,
    pub nodes: Vec<HierarchyType>,
    /// Only between nearest types.
    pub edges: Vec<TypeGraphEdge>,
    /// Whether the farthest types were left out.
    pub truncated: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TypeGraphEdge {
    pub subtype: usize,
    pub supertype: usize,
    /// The labels that only the subtype has, or the tags that only the supertype has.
    pub added: Vec<String>,
    /// The shared labels whose type is strictly smaller in the subtype.
    pub narrowed: Vec<String>,
    /// Whether each includes the other. Such a pair has one edge.
    pub equal: bool,
}

/// The type that the cursor names, or the type of the term there.
pub fn prepare_type_hierarchy(_database: &Database, _cursor: Cursor) -> Option<HierarchyType> {
    None
}

/// The nearest named types that include the one at the cursor.
pub fn supertypes(_database: &Database, _cursor: Cursor) -> Vec<HierarchyType> {
    Vec::new()
}

/// The nearest named types that the one at the cursor includes.
pub fn subtypes(_database: &Database, _cursor: Cursor) -> Vec<HierarchyType> {
    Vec::new()
}

/// The ancestors and descendants of the type at the cursor.
pub fn type_graph(_database: &Database, _cursor: Cursor) -> Option<TypeGraph> {
    None
}
