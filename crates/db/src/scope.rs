//! The names that a file declares. A repeated name keeps its first meaning. Imports play no part here.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tenon_kernel::{Global, Origin, Owner};
use tenon_name::Name;

use crate::database::{FileInput, Queries};
use crate::items::items;
use crate::piece::Declared;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub owner: Owner,
    /// That of its block in the file.
    pub position: u32,
    pub declared: Declared,
}

impl Entry {
    /// For a constructor, its data type.
    pub fn global(&self) -> Global {
        Global { owner: self.owner, name: self.declared.data.map_or(self.declared.name, |data| data.name) }
    }

    pub fn is_constructor(&self) -> bool {
        self.declared.data.is_some()
    }

    pub fn origin(&self) -> Origin {
        Origin { owner: self.owner, place: self.declared.place }
    }
}

pub(crate) struct Scope {
    /// In the order of the file.
    pub entries: Vec<Entry>,
    /// Indices of one declaration, or of the constructors of several data types.
    by_name: FxHashMap<Name, SmallVec<[u32; 2]>>,
    /// Each repeat, with the entry that it repeats.
    pub repeats: Vec<(Entry, Entry)>,
}

impl Scope {
    pub fn named(&self, name: Name) -> impl DoubleEndedIterator<Item = &Entry> {
        self.by_name.get(&name).into_iter().flatten().map(|&index| &self.entries[index as usize])
    }

    pub fn public(&self, name: Name) -> impl DoubleEndedIterator<Item = &Entry> {
        self.named(name).filter(|entry| !entry.declared.private)
    }
}

#[salsa::tracked(no_eq)]
pub(crate) fn scope(database: &dyn Queries, file: FileInput) -> Scope {
    let items = items(database, file);
    let mut entries: Vec<Entry> = Vec::with_capacity(items.names.len());
    let mut by_name: FxHashMap<Name, SmallVec<[u32; 2]>> = FxHashMap::default();
    by_name.reserve(items.names.len());
    let mut repeats = Vec::new();
    // Data types whose name is taken in their own block, so that no `Global` stands for them.
    let mut hidden = FxHashSet::default();

    for &(position, declared) in &items.names {
        let entry = Entry { owner: items.blocks[position as usize], position, declared };
        if declared.data.is_some_and(|data| hidden.contains(&(position, data.place))) {
            continue;
        }
        let indices = by_name.entry(declared.name).or_default();
        let clashes = |earlier: &Entry| {
            let same_type = earlier.position == position && earlier.declared.data == declared.data;
            !earlier.is_constructor() || !entry.is_constructor() || same_type
        };
        match indices.last().map(|&index| entries[index as usize]).filter(clashes) {
            Some(earlier) => {
                if earlier.position == position && !earlier.is_constructor() {
                    hidden.insert((position, declared.place));
                }
                repeats.push((entry, earlier));
            }
            None => {
                indices.push(entries.len() as u32);
                entries.push(entry);
            }
        }
    }
    Scope { entries, by_name, repeats }
}
