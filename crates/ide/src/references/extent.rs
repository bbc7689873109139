//! The blocks that a search must look at.

use std::collections::{HashMap, HashSet};

use tenon_db::{Database, File, ImportView};
use tenon_kernel::Owner;

use super::classes::{Nature, Referent};
use super::target::Target;

pub(crate) struct Extent {
    pub files: Vec<File>,
    /// The position of a block in the one file, if only that counts.
    pub block: Option<usize>,
}

/// A block, known in a way that also holds in a copy of the database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    /// Among the files of an extent.
    pub file: usize,
    pub block: usize,
}

impl Extent {
    pub fn of_file(file: File) -> Extent {
        Extent { files: vec![file], block: None }
    }

    pub fn of_block(database: &Database, owner: Owner) -> Extent {
        let file = database.file_of(owner);
        Extent { files: vec![file], block: database.blocks(file).iter().position(|&other| other == owner) }
    }

    /// All that can mention a target, or tie a label to it.
    pub fn of(database: &Database, target: &Target) -> Extent {
        let home = target.referent.file(database).filter(|&file| !database.is_built_in(file));
        let files = match (target.referent, home) {
            (Referent::Written(origin), _) if target.nature == Nature::Local => {
                return Extent::of_block(database, origin.owner);
            }
            (Referent::Module(file), _) => vec![file],
            (_, Some(home)) => linked(database, &[home], target.nature.is_label()),
            (_, None) => [database.built_in_files(), database.files()].concat(),
        };
        Extent { files, block: None }
    }

    /// `files`, and those that import one of them, directly or not.
    pub fn of_dependents(database: &Database, files: &[File]) -> Extent {
        Extent { files: linked(database, files, false), block: None }
    }

    pub fn blocks<'own>(&'own self, database: &'own Database) -> impl Iterator<Item = (Spot, Owner)> + 'own {
        let in_file = move |(file, &id): (usize, &File)| {
            database.blocks(id).iter().enumerate().map(move |(block, &owner)| (Spot { file, block }, owner))
        };
        let all = self.files.iter().enumerate().flat_map(in_file);
        all.filter(|(spot, _)| self.block.is_none_or(|only| only == spot.block))
    }

    pub fn imports<'own>(&'own self, database: &'own Database) -> impl Iterator<Item = (File, ImportView)> + 'own {
        self.files.iter().flat_map(|&file| database.imports(file).into_iter().map(move |import| (file, import)))
    }
}

/// The files that lead to `start` by imports. With `both_ways`, an import also leads back.
fn linked(database: &Database, start: &[File], both_ways: bool) -> Vec<File> {
    let mut neighbours: HashMap<File, Vec<File>> = HashMap::new();
    for &file in database.files() {
        for imported in database.imports(file).into_iter().filter_map(|import| import.target) {
            neighbours.entry(imported).or_default().push(file);
            if both_ways && !database.is_built_in(imported) {
                neighbours.entry(file).or_default().push(imported);
            }
        }
    }
    let (mut seen, mut pending) = (HashSet::new(), start.to_vec());
    while let Some(file) = pending.pop() {
        if seen.insert(file) {
            pending.extend(neighbours.get(&file).into_iter().flatten());
        }
    }
    let mut files: Vec<File> = seen.into_iter().collect();
    files.sort_by_key(|&file| database.path(file));
    files
}
