//! A declaration as it would be after an edit, checked in its file's scope. Nothing is written or remembered, so any
//! reader may try one.

use tenon_elab::{Code, Filled, Task};
use tenon_kernel::{Origin, Owner};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{self, Item};
use tenon_syntax::{Parse, SourceMap, TextRange, TextSize};

use crate::check::{Finished, filled};
use crate::fault::contain;
use crate::items::Block;
use crate::modules::options;
use crate::piece::declared_names;
use crate::resolve::{NamesBefore, visible};
use crate::{Database, File, on_large_stack};

/// No block has this number, since salsa's ids stop short of it.
const DRAFT: Owner = Owner(u64::MAX - 1);

pub struct Draft<'database> {
    database: &'database Database,
    file: File,
    /// The number of blocks before it.
    position: u32,
    /// Where its chunk starts in the edited file. The ranges of `tree` and `map` count from there.
    pub start: TextSize,
    pub tree: Parse,
    /// Empty if the chunk holds no block.
    pub block: lowered::Block,
    pub map: SourceMap,
}

impl Database {
    /// The chunk that would hold `text` if that replaced `range`, which must lie in the file.
    pub fn draft(&self, file: File, range: TextRange, text: &str) -> Draft<'_> {
        let source = self.source(file);
        let chunk_around =
            |offset| source.chunk_at(offset).map_or(TextRange::empty(offset), |chunk| source.range_of(chunk));
        // Text in the space before a declaration may go on with the one above.
        let above = chunk_around(range.start()).start().checked_sub(1.into()).unwrap_or_default();
        let window = chunk_around(above).cover(chunk_around(range.end())).cover(range);
        let mut edited = source.text[window].to_owned();
        let inside = range - window.start();
        edited.replace_range(std::ops::Range::<usize>::from(inside), text);
        let chunks = tenon_syntax::chunks(&edited);
        let chunk = chunks.into_iter().rfind(|chunk| chunk.start <= inside.start().into()).unwrap_or(0..0);
        let start = window.start() + TextSize::new(chunk.start as u32);
        let tree = tenon_syntax::parse(&edited[chunk]);
        let (item, map) = tenon_syntax::lower(&tree);
        let block = if let Item::Block(block) = item { block } else { lowered::Block::default() };
        let is_above = |owner: &Owner| self.block(*owner).chunk.end() <= start;
        let position = self.blocks(file).partition_point(is_above) as u32;
        Draft { database: self, file, position, start, tree, block, map }
    }

    /// The types and implicit arguments that a block leaves out. It checks only that block and what it needs.
    pub fn filled(&self, owner: Owner) -> &Filled {
        on_large_stack(|| filled(self, Block::of(owner)))
    }
}

impl Draft<'_> {
    /// In the edited file.
    pub fn range(&self, place: Place) -> TextRange {
        self.map.range(place) + self.start
    }

    /// Puts a question to the checker. Nothing if that fails.
    pub fn ask<Answer>(&self, question: impl FnOnce(Task<'_>) -> Option<Answer>) -> Option<Answer> {
        let Draft { database, file, position, .. } = *self;
        let (names, globals) = (&NamesBefore { database, file, position }, &Finished::all(database));
        let task = Task { owner: DRAFT, block: &self.block, names, globals, options: options(database, file.0) };
        on_large_stack(|| contain(|| question(task)).ok().flatten())
    }

    /// The codes of its errors, sorted. Open goals and warnings are none.
    pub fn errors(&self) -> Vec<Code> {
        let found = self.ask(|task| Some(tenon_elab::check(task, None).diagnostics));
        let mut codes: Vec<Code> =
            found.map_or(vec![Code::Internal], |found| found.iter().map(|found| found.code).collect());
        codes.extend(self.tree.errors().iter().map(|_| Code::Syntax));
        codes.retain(|code| code.severity() == tenon_elab::Severity::Error);
        codes.sort();
        codes
    }

    /// The names from outside it that it sees, or those of one module, innermost first. A name may come twice.
    pub fn visible(&self, module: Option<Name>) -> Vec<Name> {
        visible(self.database, self.file, module, self.position)
    }

    /// Whether something that the checker named lies in this draft, where the database cannot find it.
    pub fn owns(&self, owner: Owner) -> bool {
        owner == DRAFT
    }

    /// Where it declares a name or a constructor.
    pub fn declared(&self, name: Name) -> Option<Place> {
        declared_names(&self.block).into_iter().find(|declared| declared.name == name).map(|declared| declared.place)
    }

    pub fn documentation(&self, origin: Origin) -> Option<&str> {
        match origin.owner {
            DRAFT => self.map.documentation(origin.place),
            _ => self.database.site(origin).documentation,
        }
    }
}
