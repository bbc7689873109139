//! From chunks to the blocks of a file. An edit to a body never reaches [`items`], and one to a comment stops at
//! [`block_syntax`].

use std::sync::Arc;

use salsa::plumbing::{AsId, FromId};
use tenon_kernel::Owner;
use tenon_name::Name;
use tenon_syntax::lowered::{self, Import, OptionLine};

use crate::database::{File, FileInput, Queries};
use crate::piece::{Content, Declared, Line, Parsed, declared_names};
use crate::source::Chunk;

pub(crate) fn parsed(database: &dyn Queries, chunk: Chunk) -> &Parsed {
    chunk.piece(database).parsed()
}

/// The unit of checking. Salsa knows it by its file, its key, and how many blocks before it have that key.
#[salsa::tracked]
pub(crate) struct Block<'database> {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub key: Key,
    #[tracked]
    #[returns(copy)]
    pub chunk: Chunk,
    /// Among the blocks of its file.
    #[tracked]
    #[returns(copy)]
    pub position: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    FirstName(Name),
    Nameless(Chunk),
}

impl Block<'_> {
    pub fn of(owner: Owner) -> Self {
        Block::from_id(salsa::Id::from_bits(owner.0))
    }

    pub fn owner(self) -> Owner {
        Owner(self.as_id().as_bits())
    }
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Items {
    pub blocks: Vec<Owner>,
    /// Each with the position of its block.
    pub names: Vec<(u32, Declared)>,
    pub header: Header,
}

/// The imports and options of a file, wherever they stand.
#[derive(Default, Clone, PartialEq, Eq)]
pub(crate) struct Header {
    pub imports: Vec<(Chunk, Import)>,
    /// How many of the imports come before every declaration.
    pub leading_imports: usize,
    pub has_broken_import: bool,
    pub options: Vec<(Chunk, OptionLine)>,
}

#[salsa::tracked]
pub(crate) fn items(database: &dyn Queries, file: FileInput) -> Items {
    let mut items = Items::default();
    for &(chunk, ref piece) in database.built_in_chunks(File(file)).unwrap_or_else(|| file.outline(database)) {
        let header = &mut items.header;
        match &piece.parsed().content {
            Content::Block(block) => {
                let names = declared_names(block);
                let position = items.blocks.len() as u32;
                let key = names.first().map_or(Key::Nameless(chunk), |first| Key::FirstName(first.name));
                items.blocks.push(Block::new(database, File(file), key, chunk, position).owner());
                items.names.extend(names.iter().map(|&declared| (position, declared)));
            }
            Content::Line(line) => match line.as_deref() {
                Some(Line::Import(import)) => {
                    header.imports.push((chunk, import.clone()));
                    header.leading_imports += usize::from(items.blocks.is_empty() && header.options.is_empty());
                }
                Some(Line::BrokenImport) => header.has_broken_import = true,
                Some(Line::Option(option)) => header.options.push((chunk, option.clone())),
                None => {}
            },
        }
    }
    items
}

#[salsa::tracked]
pub(crate) fn header(database: &dyn Queries, file: FileInput) -> Header {
    items(database, file).header.clone()
}

/// All that the checker sees of a block's text.
#[salsa::tracked]
pub(crate) fn block_syntax<'database>(
    database: &'database dyn Queries,
    block: Block<'database>,
) -> Arc<lowered::Block> {
    match &parsed(database, block.chunk(database)).content {
        Content::Block(lowered) => Arc::clone(lowered),
        Content::Line(_) => unreachable!("`items` makes a block only of a chunk that holds one"),
    }
}
