//! Which source files make up the project, found by walking its folders on a thread of its own.
//!
//! A walk passes over what is hidden or ignored, as `tenon check` does. It enters a folder once however many links lead
//! there, and gives up on a folder that is too large to be a project.

use std::collections::{BTreeMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::Builder;

use ignore::{DirEntry, WalkBuilder};
use tenon_db::{ROOT_MARKER, is_source_path, project_root};
use tenon_syntax::MAX_FILE_BYTES;

use crate::disk::Disk;
use crate::library;

/// How much one walk takes in.
#[derive(Clone, Copy)]
struct Limits {
    depth: Option<usize>,
    entries: usize,
    files: usize,
    bytes: u64,
}

const PROJECT: Limits = Limits { depth: None, entries: 200_000, files: 20_000, bytes: 2 * MAX_FILE_BYTES as u64 };

/// Someone waits for this walk while typing.
const COMPLETION: Limits = Limits { entries: 20_000, bytes: u64::MAX, ..PROJECT };

/// What to walk. Later orders have higher numbers.
#[derive(Clone, Default)]
pub struct Order {
    pub number: u64,
    /// Those of the workspace.
    pub folders: Vec<PathBuf>,
    /// Paths whose roots are walked too, wherever they lie.
    pub anchors: Vec<PathBuf>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sources {
    /// In order, each with whether a workspace folder holds it.
    files: Vec<(PathBuf, bool)>,
    /// The folders of which only a part was walked.
    pub cut_short: Vec<PathBuf>,
}

impl Sources {
    pub fn len(&self) -> usize {
        self.files.len()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| &**path)
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.find(path).is_some()
    }

    pub fn is_in_workspace(&self, path: &Path) -> bool {
        self.find(path) == Some(true)
    }

    pub fn is_cut_short(&self, root: &Path) -> bool {
        self.cut_short.iter().any(|folder| folder == root)
    }

    fn find(&self, path: &Path) -> Option<bool> {
        self.files.binary_search_by(|(other, _)| other.as_path().cmp(path)).ok().map(|index| self.files[index].1)
    }
}

/// Of the orders that have piled up, the thread follows only the last, and reports its number.
pub fn start(report: impl Fn(u64, Sources) + Send + 'static) -> io::Result<Sender<Order>> {
    let (sender, orders) = channel::<Order>();
    Builder::new().name("sources".into()).spawn(move || {
        while let Ok(first) = orders.recv() {
            let order = orders.try_iter().last().unwrap_or(first);
            report(order.number, find(&order));
        }
    })?;
    Ok(sender)
}

fn find(order: &Order) -> Sources {
    let disk = Disk::default();
    let root = |anchor: &PathBuf| {
        let root = project_root(&disk, anchor);
        // With no marker, the files further down have other roots.
        let depth = (!root.join(ROOT_MARKER).is_file()).then_some(1);
        (root, depth, false)
    };
    let roots = order.anchors.iter().filter(|anchor| anchor.is_absolute() && !library::is_copy(anchor)).map(root);
    let (mut files, mut walked, mut cut_short) = (BTreeMap::new(), HashSet::new(), Vec::new());
    for (folder, depth, is_in_workspace) in order.folders.iter().map(|each| (each.clone(), None, true)).chain(roots) {
        if !walked.insert(folder.clone()) {
            continue;
        }
        let found = walk(&folder, Limits { depth, ..PROJECT });
        found.files.into_iter().for_each(|file| *files.entry(file).or_default() |= is_in_workspace);
        match found.is_whole {
            true if depth.is_none() => walked.extend(found.folders),
            true => {}
            false => cut_short.push(folder),
        }
    }
    Sources { files: files.into_iter().collect(), cut_short }
}

/// The paths, from `root`, of the files that can be imported there: those on the disk and those that are `open`.
pub fn modules<'open>(root: &Path, open: impl Iterator<Item = &'open PathBuf>) -> Vec<PathBuf> {
    let found = walk(root, COMPLETION).spellings.into_iter().chain(open.filter(|path| is_source_path(path)).cloned());
    let mut modules: Vec<PathBuf> = found.filter_map(|path| Some(path.strip_prefix(root).ok()?.to_owned())).collect();
    modules.sort();
    modules.dedup();
    modules
}

#[derive(Default)]
struct Walk {
    /// Each under the path that an import gives it, which leads through no link below the folder.
    files: Vec<PathBuf>,
    /// The same, as the walk came to them.
    spellings: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    is_whole: bool,
}

fn walk(folder: &Path, limits: Limits) -> Walk {
    let Ok(real_folder) = dunce::canonicalize(folder) else { return Walk { is_whole: true, ..Walk::default() } };
    let is_folder = |entry: &DirEntry| entry.file_type().is_some_and(|kind| kind.is_dir());
    let entered = Arc::new(Mutex::new(HashSet::from([real_folder.clone()])));
    let is_new = move |real| entered.lock().is_ok_and(|mut entered| entered.insert(real));
    let mut builder = WalkBuilder::new(folder);
    builder.require_git(false).follow_links(true).max_depth(limits.depth).sort_by_file_name(Ord::cmp);
    builder.filter_entry(move |entry| !is_folder(entry) || dunce::canonicalize(entry.path()).is_ok_and(&is_new));
    let identity = |path: &Path| {
        let real = dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?);
        Some(real.strip_prefix(&real_folder).map_or_else(|_| real.clone(), |inside| folder.join(inside)))
    };

    let (mut walk, mut bytes) = (Walk::default(), 0);
    for (count, entry) in builder.build().enumerate() {
        if count >= limits.entries || walk.files.len() >= limits.files || bytes >= limits.bytes {
            return walk;
        }
        let Ok(entry) = entry else { continue };
        if is_folder(&entry) {
            walk.folders.push(entry.into_path());
        } else if is_source_path(entry.path()) && !library::is_copy(entry.path()) {
            bytes += entry.metadata().map_or(0, |metadata| metadata.len().min(MAX_FILE_BYTES as u64));
            walk.files.extend(identity(entry.path()));
            walk.spellings.push(entry.into_path());
        }
    }
    Walk { is_whole: true, ..walk }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_walk_stops_at_each_of_its_limits() {
        let folder = tempfile::tempdir().unwrap();
        (0..9).for_each(|number| fs::write(folder.path().join(format!("M{number}.tn")), "def a = 1\n").unwrap());
        let outcome = |limits| {
            let found = walk(folder.path(), limits);
            (found.files.len(), found.is_whole)
        };
        assert_eq!(outcome(PROJECT), (9, true));
        assert_eq!(outcome(Limits { entries: 4, ..PROJECT }), (3, false));
        assert_eq!(outcome(Limits { files: 4, ..PROJECT }), (4, false));
        assert_eq!(outcome(Limits { bytes: 15, ..PROJECT }), (2, false));
    }
}
