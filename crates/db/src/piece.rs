//! The text of one chunk, and what it parses to. That depends on nothing else, so it is kept outside salsa, which then
//! has nothing to validate for the chunks that an edit leaves alone.

use std::sync::{Arc, OnceLock};

use tenon_name::{Name, Place};
use tenon_syntax::lowered::{self, DeclarationKind, Identifier, Import, Item, OptionLine};
use tenon_syntax::{ErrorCode, SourceMap, SyntaxError, SyntaxKind, TextRange};

use crate::fault::{FAULT_HINT, Fault, contain};

pub(crate) struct Piece {
    pub text: Box<str>,
    parsed: OnceLock<Parsed>,
}

impl Piece {
    pub fn new(text: &str) -> Arc<Piece> {
        Arc::new(Piece { text: text.into(), parsed: OnceLock::new() })
    }

    pub fn parsed(&self) -> &Parsed {
        self.parsed.get_or_init(|| contain(|| parse(&self.text)).unwrap_or_else(failed))
    }

    pub fn is_parsed(&self) -> bool {
        self.parsed.get().is_some()
    }
}

impl std::fmt::Debug for Piece {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text.fmt(formatter)
    }
}

/// A chunk without its tree, which is large and quick to make again.
pub(crate) struct Parsed {
    pub content: Content,
    pub map: SourceMap,
    pub errors: Box<[SyntaxError]>,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Content {
    Block(Arc<lowered::Block>),
    Line(Option<Box<Line>>),
}

/// A line that bears on the whole file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Line {
    Import(Import),
    /// An import whose path a syntax error took.
    BrokenImport,
    Option(OptionLine),
}

fn failed(Fault(reason): Fault) -> Parsed {
    let (message, hint) = (format!("the parser failed here: {reason}"), Some(FAULT_HINT.to_owned()));
    let error = SyntaxError { code: ErrorCode::Syntax, range: TextRange::default(), message, hint };
    Parsed { content: Content::Line(None), map: SourceMap::default(), errors: [error].into() }
}

fn parse(text: &str) -> Parsed {
    let tree = tenon_syntax::parse(text);
    let (item, map) = tenon_syntax::lower(&tree);
    let content = match item {
        Item::Block(block) => Content::Block(Arc::new(block)),
        Item::Import(import) => Content::Line(Some(Line::Import(import).into())),
        Item::Option(option) => Content::Line(Some(Line::Option(option).into())),
        Item::Nothing => {
            let is_import = tree.syntax().first_child().is_some_and(|node| node.kind() == SyntaxKind::Import);
            Content::Line(is_import.then(|| Line::BrokenImport.into()))
        }
    };
    Parsed { content, map, errors: tree.errors().into() }
}

/// A name that a block declares.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Declared {
    pub name: Name,
    pub place: Place,
    pub private: bool,
    /// For a constructor, its data type.
    pub data: Option<Identifier>,
}

/// In the order written. The constructors of a data type with no name are left out.
pub(crate) fn declared_names(block: &lowered::Block) -> Vec<Declared> {
    let mut names = Vec::with_capacity(1);
    for declaration in &block.declarations {
        let private = declaration.private.is_some();
        let declared = |Identifier { name, place }, data| Declared { name, place, private, data };
        let named = |binding: lowered::Binding| Some(Identifier { name: binding.name?, place: binding.place });
        match &declaration.kind {
            DeclarationKind::Def(definition) | DeclarationKind::Type(definition) => {
                names.extend(named(definition.name).map(|name| declared(name, None)));
            }
            DeclarationKind::Data(data) => {
                let Some(name) = named(data.name) else { continue };
                names.push(declared(name, None));
                names.extend(data.constructors.iter().map(|constructor| declared(constructor.name, Some(name))));
            }
            DeclarationKind::Postulate(postulate) => {
                names.extend(postulate.names.iter().map(|&name| declared(name, None)));
            }
            _ => {}
        }
    }
    names
}

impl Content {
    /// Whether the rest of the file can tell the two apart without checking them.
    pub fn has_outline_of(&self, other: &Content) -> bool {
        match (self, other) {
            (Content::Block(own), Content::Block(other)) => declared_names(own) == declared_names(other),
            _ => self == other,
        }
    }
}
