//! Keeps the database equal to the open documents laid over the disk.
//!
//! What the open documents and the requests rest on is brought up to date at every event. The rest of the project is
//! compared with the disk only when asked, and is loaded in short steps.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use tenon_db::{Database, File, is_source_path, project_root};

use crate::capabilities::Capabilities;
use crate::disk::Disk;
use crate::documents::{Documents, Edition};
use crate::library::{self, Library};
use crate::settings::Settings;
use crate::snapshot::{Buffer, Snapshot};
use crate::sources::Sources;

/// A file that is read again may import others that are stale too. One that never stops changing must not hold us.
const MAX_ROUNDS: usize = 16;

pub struct Workspace {
    database: Database,
    pub disk: Disk,
    pub settings: Settings,
    buffers: Arc<HashMap<PathBuf, Buffer>>,
    library: Arc<Library>,
    capabilities: Arc<Capabilities>,
    sources: Arc<Sources>,
    /// How many of the sources have been loaded, or `None` once all are, with what they import.
    loading: Option<usize>,
    has_lost_sources: bool,
}

#[derive(Default)]
pub struct Update {
    pub has_written: bool,
    /// Whether an open document may mean something else through no edit of its own.
    pub reaches_others: bool,
}

impl Workspace {
    pub fn new(capabilities: Arc<Capabilities>, settings: Settings) -> Workspace {
        let database = Database::new().for_editing();
        Workspace {
            library: Arc::new(Library::new(&database)),
            database,
            disk: Disk::default(),
            settings,
            buffers: Arc::default(),
            capabilities,
            sources: Arc::default(),
            loading: None,
            has_lost_sources: false,
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            database: self.database.clone(),
            buffers: self.buffers.clone(),
            library: self.library.clone(),
            capabilities: self.capabilities.clone(),
            settings: self.settings,
            sources: self.sources.clone(),
        }
    }

    pub fn open_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.buffers.keys()
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The files that have left are dropped at the next [`Workspace::update`].
    pub fn set_sources(&mut self, sources: Sources) {
        self.has_lost_sources |= self.sources.paths().any(|path| !sources.contains(path));
        (self.sources, self.loading) = (Arc::new(sources), Some(0));
    }

    /// Takes in all that has changed, and loads the files at `wanted` even if they are not open. Unless it is
    /// `thorough`, it looks on the disk only at what those and the open documents rest on.
    ///
    /// A write is preceded by `before_writing`, and waits for all the snapshots that it cancels.
    pub fn update(
        &mut self,
        documents: &Documents,
        wanted: &[&Path],
        thorough: bool,
        before_writing: &dyn Fn(),
    ) -> Update {
        let mut update = Update::default();
        let mut write = || {
            before_writing();
            update.has_written = true;
        };
        let edited = self.take_documents(documents, &mut write);
        if std::mem::take(&mut self.has_lost_sources) {
            write();
            self.forget_layout();
        }
        let mut footing = self.load_footing(wanted, &mut write);
        let mut reaches_others = false;
        for round in 0..MAX_ROUNDS {
            let mut changes = self.disk.changes(|path| (thorough && round == 0) || footing.contains(path));
            changes.contents.retain(|path| !self.buffers.contains_key(path));
            if changes.contents.is_empty() && !changes.layout {
                break;
            }
            write();
            reaches_others |= changes.layout || changes.contents.iter().any(|path| footing.contains(path));
            self.forget_files(&changes.contents);
            if changes.layout {
                self.forget_layout();
            }
            footing = self.load_footing(wanted, &mut write);
        }
        let is_imported = |path: &PathBuf| {
            let others = self.buffers.iter().filter(|(other, _)| *other != path).map(|(_, buffer)| buffer.file);
            let imported = self.database.with_imports(&Vec::from_iter(others));
            // A file that was closed may be gone.
            self.database.file(path).map_or_else(|| footing.contains(path), |file| imported.contains(&file))
        };
        Update { reaches_others: reaches_others || edited.iter().any(is_imported), ..update }
    }

    /// Gives the paths whose text has changed.
    fn take_documents(&mut self, documents: &Documents, write: &mut dyn FnMut()) -> Vec<PathBuf> {
        let (mut edited, mut closed) = (Vec::new(), HashMap::clone(&self.buffers));
        documents.for_each(|path, edition, text| {
            if closed.remove(path).is_none_or(|buffer| buffer.edition != *edition) {
                edited.push((path.clone(), edition.clone(), Arc::<str>::from(text)));
            }
        });
        if edited.is_empty() && closed.is_empty() {
            return Vec::new();
        }
        write();
        let closed: Vec<PathBuf> = closed.into_keys().collect();
        let paths = closed.iter().chain(edited.iter().map(|(path, ..)| path));
        let mut before: Vec<_> = paths.map(|path| (path.clone(), self.text(path))).collect();

        Arc::make_mut(&mut self.buffers).retain(|path, _| !closed.contains(path));
        self.forget_files(&closed);
        for path in closed.iter().filter(|path| self.sources.contains(path)) {
            let _ = self.database.load_file(&self.disk, path);
        }
        for (path, edition, text) in edited {
            self.supply(path, edition, text);
        }
        before.retain(|(path, text)| self.text(path) != *text);
        before.into_iter().map(|(path, _)| path).collect()
    }

    fn text(&self, path: &Path) -> Option<Arc<str>> {
        self.database.file(path).map(|file| self.database.text(file).clone())
    }

    /// Loads what the open and the `wanted` files import. Gives all their paths, found or not, and their folders.
    fn load_footing(&mut self, wanted: &[&Path], write: &mut dyn FnMut()) -> HashSet<PathBuf> {
        let mut files: Vec<File> = self.buffers.values().map(|buffer| buffer.file).collect();
        for &path in wanted.iter().filter(|path| path.is_absolute() && is_source_path(path) && !library::is_copy(path))
        {
            if self.database.file(path).is_none() && path.is_file() {
                write();
                let _ = self.database.load_file(&self.disk, path);
            }
            files.extend(self.database.file(path));
        }
        if self.database.missing_imports(&files).iter().any(|(_, reason)| reason.is_none()) {
            write();
            self.database.load_imports(&self.disk, &files);
        }
        let found = self.database.with_imports(&files).into_iter().map(|file| self.database.path(file));
        let missing = self.database.missing_imports(&files).into_iter().map(|(path, _)| path);
        let mut footing = HashSet::new();
        for path in found.chain(missing) {
            path.ancestors().take_while(|&ancestor| footing.insert(ancestor.to_owned())).for_each(drop);
        }
        footing
    }

    /// How many sources are loaded and how many there are, until all is done.
    pub fn loading(&self) -> Option<(usize, usize)> {
        Some((self.loading?, self.sources.len()))
    }

    /// Loads more of the project, until the first file that ends after `time`. It may cancel all snapshots.
    pub fn load_for(&mut self, time: Duration) {
        let Some(loaded) = &mut self.loading else { return };
        let start = Instant::now();
        for path in self.sources.paths().skip(*loaded) {
            *loaded += 1;
            if self.database.file(path).is_none()
                && let Ok(file) = self.database.load_file(&self.disk, path)
            {
                // Parsed now, or the next check of an open document would have to, to look for cycles of imports.
                self.database.with_imports(&[file]);
            }
            if start.elapsed() > time {
                return;
            }
        }
        let files = self.database.files().to_vec();
        self.database.load_imports(&self.disk, &files);
        self.loading = None;
    }

    fn forget_files(&mut self, paths: &[PathBuf]) {
        if !paths.is_empty() {
            paths.iter().for_each(|path| self.database.remove_file(path));
            self.database.forget_missing();
            self.loading = Some(0);
        }
    }

    /// Any file may now have another root, and any import another file.
    fn forget_layout(&mut self) {
        self.disk.forget_all_but(|path| self.sources.contains(path));
        self.database.forget_missing();
        self.loading = Some(0);
        let mut roots: HashMap<Option<PathBuf>, PathBuf> = HashMap::new();
        for file in self.database.files().to_vec() {
            let path = self.database.path(file).to_owned();
            let root = roots.entry(path.parent().map(Path::to_owned));
            if self.buffers.contains_key(&path) {
                self.set_text(&path, self.database.text(file).clone());
            } else if !self.sources.contains(&path)
                || self.database.root(file) != Some(root.or_insert_with(|| project_root(&self.disk, &path)))
            {
                self.database.remove_file(&path);
            }
        }
    }

    fn supply(&mut self, path: PathBuf, edition: Edition, text: Arc<str>) {
        let original = library::original(&self.database, &path);
        let file = match original.filter(|&file| library::has_same_lines(self.database.text(file), &text)) {
            Some(file) => {
                self.database.remove_file(&path);
                file
            }
            None => self.set_text(&path, text),
        };
        Arc::make_mut(&mut self.buffers).insert(path, Buffer { file, edition });
    }

    fn set_text(&mut self, path: &Path, text: Arc<str>) -> File {
        let root = path.is_absolute().then(|| project_root(&self.disk, path));
        self.database.set_file(path, root.as_deref(), text)
    }
}
