//! The imports that must change when files or folders move.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use tenon_db::{Database, File, ImportView, import_name};

use crate::{FileEdit, TextEdit};

/// Of a file or a folder. The paths are spelt like those of the database.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileMove {
    pub from: PathBuf,
    pub to: PathBuf,
}

/// Asked before the moves happen. The edits are to the files where they are now, ordered by path.
///
/// `has_marker` says whether a root holds a `tenon.toml`. A file whose root holds none takes its root along when it
/// moves. An import that no dotted name could mend is left as it is.
pub fn edits_for_moves(database: &Database, moves: &[FileMove], has_marker: impl Fn(&Path) -> bool) -> Vec<FileEdit> {
    let roots: HashSet<&Path> = database.files().iter().filter_map(|&file| database.root(file)).collect();
    let marked: HashSet<PathBuf> =
        roots.into_iter().filter(|root| has_marker(root)).map(|root| moved(moves, root)).collect();
    let in_file = |&file: &File| {
        let (old_root, path) = (database.root(file)?, moved(moves, database.path(file)));
        let folder = path.parent()?;
        let new_root = match path == database.path(file) {
            true => old_root,
            false => folder.ancestors().find(|above| marked.contains(*above)).unwrap_or(folder),
        };
        let edit = |import: ImportView| {
            let target = database.path(import.target.filter(|&target| !database.is_built_in(target))?);
            let name = import_name(new_root, &moved(moves, target))?;
            // An import through a linked folder has another name than its file, and keeps it unless something moves.
            let is_changed = name != import.module && Some(&name) != import_name(old_root, target).as_ref();
            is_changed.then(|| TextEdit::replace(import.range, name))
        };
        let edits: Vec<TextEdit> = database.imports(file).into_iter().filter_map(edit).collect();
        (!edits.is_empty()).then_some(FileEdit { file, edits })
    };
    let mut edits: Vec<FileEdit> = database.files().iter().filter_map(in_file).collect();
    edits.sort_by_key(|edit| database.path(edit.file));
    edits
}

/// Where a path is afterwards. Of two moves that take it, the nearer counts.
fn moved(moves: &[FileMove], path: &Path) -> PathBuf {
    let taking = moves.iter().filter_map(|FileMove { from, to }| Some((to, path.strip_prefix(from).ok()?)));
    let nearest = taking.min_by_key(|(_, rest)| rest.components().count());
    nearest.map_or_else(|| path.to_owned(), |(to, rest)| to.components().chain(rest.components()).collect())
}
