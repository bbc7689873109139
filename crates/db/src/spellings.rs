//! The names that a block spells, and the part that each plays in the syntax. Nothing is checked to find them.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tenon_kernel::Owner;
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{
    self, Binder, Binding, DeclarationKind, Definition, Expression, ExpressionId, Identifier, Local, Parameter,
    Pattern, TypeItem, ValueItem,
};
use tenon_syntax::{SourceMap, SyntaxKind, TextRange};
use unicode_normalization::UnicodeNormalization;

use crate::Database;
use crate::database::Queries;
use crate::items::{Block, parsed};
use crate::piece::{Content, declared_names};
use crate::source::Chunk;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Spelling {
    pub name: Name,
    pub role: SpellingRole,
    /// From the start of the chunk, with any backticks, parentheses or tag's quote. `{ x }` has two on one range.
    pub range: TextRange,
    /// None in text that a syntax error took.
    pub place: Option<Place>,
    /// The name before the dot, or the data type of a constructor that is being declared.
    pub qualifier: Option<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SpellingRole {
    Declaration,
    Constructor,
    /// In a binder, or the whole of a lambda's pattern.
    Parameter,
    /// Of a local function, or of a refinement's variable.
    Binder,
    /// In a record type.
    Field,
    /// In a variant.
    Case,
    /// A variable or a constructor, in a pattern.
    Pattern,
    /// A constructor or its qualifier, in a pattern.
    Path,
    Term,
    /// An operator between its operands.
    Infix,
    /// A statement of a `do`, which stands for `bind` without spelling it.
    Statement,
    /// After a dot.
    Selection,
    /// In a record or a record pattern.
    Label,
    Tag,
    /// In text that a syntax error took, and no tag.
    Skipped,
}

/// The name that `text` would be between backticks.
pub fn normalized_name(text: &str) -> Name {
    Name::new(&text.nfc().collect::<String>())
}

impl Database {
    /// In the order of the text, but with each operator before its operands. So the order does not depend on how a
    /// name is written, and it does depend on how operators group.
    pub fn spellings(&self, owner: Owner) -> &[Spelling] {
        spellings(self, Block::of(owner).chunk(self))
    }
}

#[salsa::tracked(no_eq)]
fn spellings(database: &dyn Queries, chunk: Chunk) -> Box<[Spelling]> {
    let parsed = parsed(database, chunk);
    let Content::Block(block) = &parsed.content else { return Box::default() };
    let mut walk = Walk { block, map: &parsed.map, found: Vec::new(), roles: FxHashMap::default() };
    walk.block();
    let Walk { mut found, roles, .. } = walk;
    if !parsed.errors.is_empty() {
        found.extend(skipped(&chunk.piece(database).text, &found));
    }
    let special = |spelling: &Spelling| roles.get(&spelling.place?).copied();
    found.iter_mut().for_each(|spelling| spelling.role = special(spelling).map_or(spelling.role, |(role, _)| role));
    found.sort_by_cached_key(|spelling| {
        let reach = special(spelling).map_or(spelling.range, |(_, reach)| reach);
        (reach.start(), spelling.role != SpellingRole::Statement, Reverse(reach.len()), spelling.place)
    });
    found.into()
}

fn skipped(text: &str, read: &[Spelling]) -> Vec<Spelling> {
    let written = read.iter().filter(|spelling| spelling.role != SpellingRole::Statement);
    let starts: FxHashSet<_> = written.map(|spelling| spelling.range.start()).collect();
    let tokens = tenon_syntax::parse(text).syntax().descendants_with_tokens().filter_map(|part| part.into_token());
    let tokens: Vec<_> = tokens.filter(|token| !token.kind().is_trivia()).collect();
    let spelling = |(index, token): (usize, &tenon_syntax::SyntaxToken)| {
        let range = token.text_range();
        let (text, role) = match token.kind() {
            SyntaxKind::Identifier | SyntaxKind::Operator | SyntaxKind::Minus => (token.text(), SpellingRole::Skipped),
            SyntaxKind::TagToken => (token.text().strip_prefix('\'')?, SpellingRole::Tag),
            _ => return None,
        };
        let opener = tokens[..index].last().filter(|before| before.kind() == SyntaxKind::LeftParenthesis);
        if [Some(token), opener].into_iter().flatten().any(|first| starts.contains(&first.text_range().start())) {
            return None;
        }
        let name = normalized_name(text.trim_matches('`'));
        Some(Spelling { name, role, range, place: None, qualifier: None })
    };
    tokens.iter().enumerate().filter_map(spelling).collect()
}

struct Walk<'block> {
    block: &'block lowered::Block,
    map: &'block SourceMap,
    found: Vec<Spelling>,
    /// The roles that only an enclosing node can tell, each with the range that orders it.
    roles: FxHashMap<Place, (SpellingRole, TextRange)>,
}

impl Walk<'_> {
    fn qualified(&mut self, Identifier { name, place }: Identifier, role: SpellingRole, qualifier: Option<Name>) {
        self.found.push(Spelling { name, role, range: self.map.range(place), place: Some(place), qualifier });
    }

    fn add(&mut self, identifier: Identifier, role: SpellingRole) {
        self.qualified(identifier, role, None);
    }

    fn bind(&mut self, Binding { name, place }: Binding, role: SpellingRole) {
        name.into_iter().for_each(|name| self.add(Identifier { name, place }, role));
    }

    fn binders(&mut self, binders: &[Binder]) {
        let bindings = binders.iter().flat_map(|binder| &binder.group.names);
        bindings.for_each(|binding| self.bind(*binding, SpellingRole::Parameter));
    }

    fn block(&mut self) {
        for declared in declared_names(self.block) {
            let role = if declared.data.is_some() { SpellingRole::Constructor } else { SpellingRole::Declaration };
            let identifier = Identifier { name: declared.name, place: declared.place };
            self.qualified(identifier, role, declared.data.map(|data| data.name));
        }
        for declaration in &self.block.declarations {
            match &declaration.kind {
                DeclarationKind::Def(own) | DeclarationKind::Type(own) => self.binders(&own.binders),
                DeclarationKind::Postulate(own) => self.binders(&own.binders),
                DeclarationKind::Data(own) => {
                    self.binders(&own.binders);
                    own.constructors.iter().for_each(|constructor| self.binders(&constructor.binders));
                }
                _ => {}
            }
        }
        self.block.expressions.iter().for_each(|(place, expression)| self.expression(*place, expression));
        self.block.patterns.iter().for_each(|(place, pattern)| self.pattern(*place, pattern));
    }

    fn expression(&mut self, place: Place, expression: &Expression) {
        match expression {
            Expression::Name(name) => self.add(Identifier { name: *name, place }, SpellingRole::Term),
            Expression::Tag(name) => self.add(Identifier { name: *name, place }, SpellingRole::Tag),
            Expression::Apply { function, infix: true, .. } => {
                self.roles.insert(self.block.place(*function), (SpellingRole::Infix, self.map.range(place)));
            }
            // The `&&` of a chain is not written.
            Expression::Prelude(name) if name.as_str() == "-" => {
                self.add(Identifier { name: *name, place }, SpellingRole::Infix)
            }
            Expression::Select { record, label } => {
                self.qualified(*label, SpellingRole::Selection, self.last_name(*record))
            }
            Expression::Lambda { parameters, .. } => parameters.iter().for_each(|parameter| self.parameter(parameter)),
            Expression::Let { local, .. } => {
                if let Local::Function { definition: Definition { name, binders, .. }, .. } = &**local {
                    self.bind(*name, SpellingRole::Binder);
                    self.binders(binders);
                }
            }
            Expression::Function { binders, .. } | Expression::Product { binders, .. } => self.binders(binders),
            Expression::RecordType { items, .. } => {
                for item in items {
                    let TypeItem::Fields(group) = item else { continue };
                    group.names.iter().for_each(|binding| self.bind(*binding, SpellingRole::Field));
                }
            }
            Expression::Record { items, .. } => {
                for item in items {
                    let ValueItem::Field { label, .. } = item else { continue };
                    self.add(*label, SpellingRole::Label);
                }
            }
            Expression::Refinement { name, .. } => self.bind(*name, SpellingRole::Binder),
            Expression::Variant { cases, .. } => cases.iter().for_each(|(tag, _)| self.add(*tag, SpellingRole::Case)),
            Expression::Bind { statement, .. } => {
                self.add(Identifier { name: Name::new("bind"), place: *statement }, SpellingRole::Statement)
            }
            _ => {}
        }
    }

    fn last_name(&self, id: ExpressionId) -> Option<Name> {
        match self.block[id] {
            Expression::Name(name) | Expression::Select { label: Identifier { name, .. }, .. } => Some(name),
            _ => None,
        }
    }

    fn parameter(&mut self, parameter: &Parameter) {
        match parameter {
            Parameter::Binder(binder) => self.binders(std::slice::from_ref(binder)),
            Parameter::Implicit(binding) => self.bind(*binding, SpellingRole::Parameter),
            Parameter::Pattern(pattern) => {
                let place = self.block.pattern_place(*pattern);
                self.roles.insert(place, (SpellingRole::Parameter, self.map.range(place)));
            }
        }
    }

    fn pattern(&mut self, place: Place, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) => self.add(Identifier { name: *name, place }, SpellingRole::Pattern),
            Pattern::Constructor { path, .. } => {
                for (index, part) in path.iter().enumerate() {
                    self.qualified(*part, SpellingRole::Path, path[..index].last().map(|before| before.name));
                }
            }
            Pattern::Tag { tag, .. } => self.add(*tag, SpellingRole::Tag),
            Pattern::Record { fields, .. } => {
                fields.iter().for_each(|(label, _)| self.add(*label, SpellingRole::Label))
            }
            _ => {}
        }
    }
}
