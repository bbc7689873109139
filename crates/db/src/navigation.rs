//! What an editor asks: from an offset to a block and what the checker found there, and from a name to its source.

use std::path::Path;

use tenon_elab::{Inference, Resolution};
use tenon_kernel::{Global, Origin, Owner};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{self, Brings};
use tenon_syntax::{SourceMap, TextRange, TextSize};

use crate::check::{includes, inference};
use crate::items::{Block, block_syntax, header, items, parsed};
use crate::modules::{dotted, links, module_name, options};
use crate::piece::{Content, Declared, declared_names};
use crate::resolve::{aliased, exported, lookup_before};
use crate::source::Chunk;
use crate::{Database, File, Location, built_in, is_source_path, normalized_name, on_large_stack};

/// A block and where it stands.
#[derive(Clone, Copy)]
pub struct BlockView<'database> {
    pub owner: Owner,
    pub file: File,
    /// Its chunk, with the comments before it. The ranges of `map` count from the start of this.
    pub chunk: TextRange,
    pub block: &'database lowered::Block,
    pub map: &'database SourceMap,
}

impl BlockView<'_> {
    /// In the file.
    pub fn range(&self, place: Place) -> TextRange {
        self.map.range(place) + self.chunk.start()
    }

    /// The places around an offset of the file, innermost first.
    pub fn places_at(&self, offset: TextSize) -> Vec<Place> {
        offset.checked_sub(self.chunk.start()).map_or_else(Vec::new, |offset| self.map.places_at(offset))
    }
}

/// Where a name or a label was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Site<'database> {
    pub origin: Origin,
    pub location: Location,
    /// Its doc comment, in Markdown.
    pub documentation: Option<&'database str>,
    /// The name of the declaration that holds it, which may be itself. A `#` line has none.
    pub declaration: Option<Name>,
    /// The whole of that declaration.
    pub declaration_range: TextRange,
}

/// An import line. Its ranges are in the file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportView {
    /// The dotted name.
    pub module: String,
    /// That of the dotted name.
    pub range: TextRange,
    /// The file, if there is one, even where the import fails.
    pub target: Option<File>,
    /// The name after `as`.
    pub alias: Option<(Name, TextRange)>,
    /// The names in parentheses. [`Database::exported`] says what they mean.
    pub listed: Vec<(Name, TextRange)>,
}

/// The dotted name by which a file under `root` imports the one at `path`, if any does.
pub fn import_name(root: &Path, path: &Path) -> Option<String> {
    let parts = module_parts(root, path)?;
    let is_library = matches!(parts[..], [first, _, ..] if first.as_str() == built_in::LIBRARY);
    let is_spellable = |part: &Name| {
        let text = part.as_str();
        !text.contains(['`', '\\', ':']) && tenon_name::escape(text).to_string() == text
    };
    (!is_library && parts.iter().all(is_spellable)).then(|| dotted(parts))
}

fn module_parts(root: &Path, path: &Path) -> Option<Vec<Name>> {
    let relative = path.strip_prefix(root).ok().filter(|relative| is_source_path(relative))?.with_extension("");
    relative.iter().map(|part| part.to_str().map(normalized_name)).collect()
}

impl Database {
    /// The dotted name of a file, for showing. One that cannot be imported has the name of its file.
    pub fn module_name(&self, file: File) -> String {
        let path = self.path(file);
        let root = if self.is_built_in(file) { Some(Path::new(built_in::FOLDER)) } else { self.root(file) };
        let own = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        root.and_then(|root| module_parts(root, path)).map_or_else(own, dotted)
    }

    pub fn file_of(&self, owner: Owner) -> File {
        Block::of(owner).file(self)
    }

    /// In the order of the file.
    pub fn blocks(&self, file: File) -> &[Owner] {
        on_large_stack(|| &items(self, file.0).blocks)
    }

    pub fn block(&self, owner: Owner) -> BlockView<'_> {
        let block = Block::of(owner);
        let (file, chunk) = (block.file(self), block.chunk(self));
        let map = &parsed(self, chunk).map;
        BlockView { owner, file, chunk: self.source(file).range_of(chunk), block: block_syntax(self, block), map }
    }

    /// The block whose chunk holds `offset`. There is none in an import or an `#option`.
    pub fn block_at(&self, file: File, offset: TextSize) -> Option<BlockView<'_>> {
        let (source, blocks) = (self.source(file), self.blocks(file));
        let chunk = source.chunk_at(offset)?;
        let Content::Block(_) = parsed(self, chunk).content else { return None };
        let start = |chunk: Chunk| source.range_of(chunk).start();
        let index = blocks.binary_search_by_key(&start(chunk), |&owner| start(Block::of(owner).chunk(self))).ok()?;
        Some(self.block(blocks[index]))
    }

    /// What each place of a block means. It checks only that block and what it needs.
    pub fn inference(&self, owner: Owner) -> &Inference {
        on_large_stack(|| inference(self, Block::of(owner)))
    }

    /// Whether one closed, named type is included in another, under the options of `file`.
    pub fn includes(&self, file: File, smaller: Global, larger: Global) -> bool {
        on_large_stack(|| includes(self, smaller, larger, options(self, file.0).type_in_type))
    }

    /// What `name` means at a block, local names and the block's own aside.
    pub fn resolve(&self, owner: Owner, name: Name) -> Resolution {
        let block = Block::of(owner);
        on_large_stack(|| lookup_before(self, block.file(self), block.position(self), name))
    }

    /// What `name` means to those that import `file`.
    pub fn exported(&self, file: File, name: Name) -> Resolution {
        on_large_stack(|| exported(self, file, name))
    }

    pub fn location(&self, origin: Origin) -> Location {
        let block = Block::of(origin.owner);
        self.chunk_location(block.file(self), block.chunk(self), origin.place)
    }

    pub(crate) fn chunk_location(&self, file: File, chunk: Chunk, place: Place) -> Location {
        Location { file, range: parsed(self, chunk).map.range(place) + self.source(file).range_of(chunk).start() }
    }

    pub fn site(&self, origin: Origin) -> Site<'_> {
        let view = self.block(origin.owner);
        let range = view.range(origin.place);
        let mut wholes = view.block.declarations.iter().map(|declaration| view.range(declaration.place));
        let declaration_range = wholes.rfind(|whole| whole.start() <= range.start()).unwrap_or(range);
        let mut names = declared_names(view.block);
        names
            .retain(|declared| declared.data.is_none() && declaration_range.contains_range(view.range(declared.place)));
        let declaration = names.iter().find(|declared| declared.place == origin.place).or(names.first());
        Site {
            origin,
            location: Location { file: view.file, range },
            documentation: view.map.documentation(origin.place),
            declaration: declaration.map(|declared| declared.name),
            declaration_range,
        }
    }

    /// The name in a global's declaration.
    pub fn global_site(&self, global: Global) -> Option<Site<'_>> {
        self.declared_site(global.owner, |declared| declared.name == global.name && declared.data.is_none())
    }

    /// The name in the declaration of a constructor of `data`.
    pub fn constructor_site(&self, data: Global, name: Name) -> Option<Site<'_>> {
        let in_data = |declared: &Declared| declared.data.is_some_and(|parent| parent.name == data.name);
        self.declared_site(data.owner, |declared| declared.name == name && in_data(declared))
    }

    fn declared_site(&self, owner: Owner, is_wanted: impl Fn(&Declared) -> bool) -> Option<Site<'_>> {
        let declared = declared_names(block_syntax(self, Block::of(owner))).into_iter().find(is_wanted)?;
        Some(self.site(Origin { owner, place: declared.place }))
    }

    /// In the order of the file.
    pub fn imports(&self, file: File) -> Vec<ImportView> {
        let (header, links) = on_large_stack(|| (header(self, file.0), links(self, file.0)));
        let views = header.imports.iter().zip(links).map(|((chunk, import), target)| {
            let range = |place| self.chunk_location(file, *chunk, place).range;
            let located = |identifier: &lowered::Identifier| (identifier.name, range(identifier.place));
            let (alias, listed) = match &import.brings {
                Brings::Everything => (None, Vec::new()),
                Brings::Only(list) => (None, list.iter().map(located).collect()),
                Brings::Qualified(alias) => (Some(located(alias)), Vec::new()),
            };
            ImportView {
                module: module_name(import),
                range: range(import.place),
                target: target.existing(),
                alias,
                listed,
            }
        });
        views.collect()
    }

    /// The file that `file` imports `as alias`.
    pub fn module_target(&self, file: File, alias: Name) -> Option<File> {
        on_large_stack(|| aliased(self, file.0, alias))?.existing()
    }
}
