//! What each chunk declares, read from its tree alone, for outlines and for searching by name.

use tenon_name::Name;
use tenon_syntax::ast::{self, AstNode, Expression, Item, RecordItem};
use tenon_syntax::{SyntaxKind, SyntaxNode, TextRange, TextSize};

use crate::database::Queries;
use crate::source::Chunk;
use crate::{Database, File, on_large_stack};

/// Parts that lie deeper than this are left out.
const MAX_DEPTH: u8 = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Symbol {
    pub name: Name,
    pub kind: SymbolKind,
    /// How many symbols enclose it.
    pub depth: u8,
    pub range: TextRange,
    pub name_range: TextRange,
    /// Its binders and its type, as far as they are written. It may be empty.
    pub signature: TextRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Value,
    RecordType,
    VariantType,
    DataType,
    OtherType,
    Constructor,
    Tag,
    /// In a record type.
    Field,
    /// In a record.
    Assignment,
}

impl Database {
    /// In the order of the text, so each is followed by its parts. Nothing is checked.
    pub fn symbols(&self, file: File) -> Vec<Symbol> {
        let source = self.source(file);
        let in_file = |&chunk: &Chunk| {
            let start = source.range_of(chunk).start();
            chunk_symbols(self, chunk).iter().map(move |symbol| Symbol {
                range: symbol.range + start,
                name_range: symbol.name_range + start,
                signature: symbol.signature + start,
                ..*symbol
            })
        };
        on_large_stack(|| source.chunks.iter().map(|(chunk, _)| chunk).flat_map(in_file).collect())
    }
}

#[salsa::tracked]
fn chunk_symbols(database: &dyn Queries, chunk: Chunk) -> Box<[Symbol]> {
    let mut found = Found::default();
    tenon_syntax::parse(&chunk.piece(database).text).root().items().for_each(|item| found.item(&item));
    found.symbols.into()
}

#[derive(Default)]
struct Found {
    symbols: Vec<Symbol>,
    depth: u8,
}

impl Found {
    fn item(&mut self, item: &Item) {
        let node = item.syntax();
        match item {
            Item::Mutual(mutual) => mutual.members().for_each(|member| self.item(&member)),
            Item::Def(def) => {
                let is_lambda = matches!(def.body(), Some(Expression::Lambda(_)));
                let kind = if is_lambda { SymbolKind::Function } else { kind_by_signature(node) };
                self.add(node, kind, |found| found.value(def.body()));
            }
            Item::Type(declaration) => {
                let kind = match declaration.body() {
                    Some(Expression::RecordType(_) | Expression::Record(_)) => SymbolKind::RecordType,
                    Some(Expression::Variant(_)) => SymbolKind::VariantType,
                    _ => SymbolKind::OtherType,
                };
                self.add(node, kind, |found| declaration.body().iter().for_each(|body| found.types(body.syntax())));
            }
            Item::Data(data) => self.add(node, SymbolKind::DataType, |found| {
                data.constructors().for_each(|each| found.add(each.syntax(), SymbolKind::Constructor, |_| {}));
            }),
            Item::Postulate(_) => self.add(node, kind_by_signature(node), |found| found.annotation(node)),
            _ => {}
        }
    }

    /// The fields of the record that a definition or a field comes to.
    fn value(&mut self, value: Option<Expression>) {
        match value {
            Some(Expression::Parenthesized(outer)) => self.value(outer.inner()),
            Some(Expression::Annotated(outer)) => self.value(outer.value()),
            Some(Expression::Let(outer)) => self.value(outer.body()),
            Some(Expression::Use(outer)) => self.value(outer.body()),
            Some(Expression::Record(record)) => record.items().for_each(|item| {
                if let RecordItem::Assignment(field) = item {
                    self.add(field.syntax(), SymbolKind::Assignment, |found| found.value(field.value()));
                }
            }),
            Some(type_ @ (Expression::RecordType(_) | Expression::Variant(_))) => self.types(type_.syntax()),
            _ => {}
        }
    }

    /// The fields and tags that are written anywhere in a type.
    fn types(&mut self, node: &SyntaxNode) {
        for child in node.children() {
            match (node.kind(), child.kind()) {
                (SyntaxKind::RecordType | SyntaxKind::Record, SyntaxKind::Field) => {
                    self.add(&child, SymbolKind::Field, |found| found.annotation(&child));
                }
                (_, SyntaxKind::Case) => self.add(&child, SymbolKind::Tag, |found| found.annotation(&child)),
                _ => self.types(&child),
            }
        }
    }

    fn annotation(&mut self, node: &SyntaxNode) {
        node.children().filter(|child| child.kind() == SyntaxKind::Annotation).for_each(|child| self.types(&child));
    }

    /// Adds each name that `node` declares. The last has the parts, and each ends where the next starts.
    fn add(&mut self, node: &SyntaxNode, kind: SymbolKind, parts: impl FnOnce(&mut Found)) {
        let named = |name: ast::Name| Some((name.value()?, name.syntax().text_range()));
        let names: Vec<_> = node.children().filter_map(ast::Name::cast).filter_map(named).collect();
        let is_signature = |child: &SyntaxNode| matches!(child.kind(), SyntaxKind::Binder | SyntaxKind::Annotation);
        let signature = node.children().filter(is_signature).map(|child| child.text_range()).reduce(TextRange::cover);
        let (whole, signature) = (node.text_range(), signature.unwrap_or(TextRange::empty(TextSize::new(0))));
        for (index, &(name, name_range)) in names.iter().enumerate() {
            let start = if index == 0 { whole.start() } else { name_range.start() };
            let end = if index + 1 == names.len() { whole.end() } else { name_range.end() };
            let range = TextRange::new(start, end);
            self.symbols.push(Symbol { name, kind, depth: self.depth, range, name_range, signature });
        }
        if !names.is_empty() && self.depth < MAX_DEPTH {
            self.depth += 1;
            parts(self);
            self.depth -= 1;
        }
    }
}

fn kind_by_signature(declaration: &SyntaxNode) -> SymbolKind {
    let annotation = declaration.children().find_map(ast::Annotation::cast);
    let mut result = annotation.as_ref().and_then(ast::Annotation::expression);
    let mut has_parameters = declaration.children().any(|child| child.kind() == SyntaxKind::Binder);
    while let Some(Expression::Function(function)) = result {
        (result, has_parameters) = (function.operands().last(), true);
    }
    let is_bounded = annotation.is_some_and(|annotation| annotation.bound().is_some());
    match result {
        _ if is_bounded => SymbolKind::OtherType,
        Some(Expression::Universe(_) | Expression::Power(_)) => SymbolKind::OtherType,
        _ if has_parameters => SymbolKind::Function,
        _ => SymbolKind::Value,
    }
}
