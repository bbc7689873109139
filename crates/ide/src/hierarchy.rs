//! The type hierarchy: which named types include which, whether or not one was written as an extension of the other.

mod graph;
pub(crate) mod order;

use tenon_db::{Database, Location, on_large_stack};
use tenon_elab::{Occurrence, Sort, Subject};
use tenon_kernel::{Global, Ground};
use tenon_syntax::TextRange;

use self::order::{Direction, Named, Order};
use crate::cursor::{self, Cursor, Meaning};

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
pub fn prepare_type_hierarchy(database: &Database, cursor: Cursor) -> Option<HierarchyType> {
    describe(database, type_at(database, cursor)?.1)
}

/// The nearest named types that include the one at the cursor. Those that equal it come first.
pub fn supertypes(database: &Database, cursor: Cursor) -> Vec<HierarchyType> {
    neighbours(database, cursor, Direction::Up)
}

/// The nearest named types that the one at the cursor includes. Those that equal it come first.
pub fn subtypes(database: &Database, cursor: Cursor) -> Vec<HierarchyType> {
    neighbours(database, cursor, Direction::Down)
}

/// The ancestors and descendants of the type at the cursor.
pub fn type_graph(database: &Database, cursor: Cursor) -> Option<TypeGraph> {
    on_large_stack(|| graph::around(&Order::new(database, cursor.file), type_at(database, cursor)?.1))
}

fn neighbours(database: &Database, cursor: Cursor, direction: Direction) -> Vec<HierarchyType> {
    on_large_stack(|| {
        let Some((_, center)) = type_at(database, cursor) else { return Vec::new() };
        let order = Order::new(database, cursor.file);
        let (equal, beyond) = order.relatives(center, &order.types(), direction);
        let nearest = order.nearest(&beyond, direction).into_iter().flatten();
        equal.into_iter().chain(nearest).filter_map(|named| describe(database, named)).collect()
    })
}

/// With the range of what the cursor is on.
pub(crate) fn type_at(database: &Database, cursor: Cursor) -> Option<(TextRange, Named<'_>)> {
    let found = cursor::find(database, cursor)?;
    let Meaning::Occurrences(occurrences) = found.meaning else { return None };
    let globals = occurrences.into_iter().flat_map(|occurrence| candidates(database, occurrence));
    Some((found.range, globals.map(|global| Named::new(database, global)).find(|named| named.summary.is_type)?))
}

/// What an occurrence names, then the head of its type.
fn candidates(database: &Database, occurrence: &Occurrence) -> impl Iterator<Item = Global> {
    let head = occurrence.type_.as_ref().filter(|type_| type_.sort != Sort::Function).and_then(|type_| {
        type_.mentions.first().copied().filter(|head| type_.text.starts_with(&head.name.to_string()))
    });
    let own = match occurrence.subject {
        Subject::Global(global) => Some(global),
        subject => crate::type_definition::type_holding(database, subject),
    };
    own.into_iter().chain(head)
}

fn describe(database: &Database, named: Named<'_>) -> Option<HierarchyType> {
    let site = database.global_site(named.global)?;
    let form = match named.summary.ground {
        Ground::Record(_) => HierarchyForm::Record,
        Ground::Variant(_) => HierarchyForm::Variant,
        _ => HierarchyForm::Other,
    };
    Some(HierarchyType {
        name: named.global.name.to_string(),
        module: database.module_name(site.location.file),
        location: site.location,
        declaration: site.declaration_range,
        form,
        fields: named.labels().iter().map(ToString::to_string).collect(),
    })
}
