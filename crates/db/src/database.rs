//! The database and its inputs: which files there are, and what they hold.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use salsa::{Database as _, Durability, Setter};
use tenon_syntax::{DecodeError, ErrorCode, LineIndex, MAX_FILE_BYTES, SyntaxError, TextRange, TextSize};

use crate::settled::Settled;
use crate::source::{Chunk, Chunks, MANY_CHUNKS, Rewrite, Source};
use crate::{Cancellation, built_in};

/// A path that was supplied or imported, or a built-in module. It stays valid for the life of its database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct File(pub(crate) FileInput);

#[salsa::input(debug)]
pub(crate) struct FileInput {
    pub path: PathBuf,
    #[returns(copy)]
    pub built_in: bool,
    pub root: Option<PathBuf>,
    pub state: State,
    /// The chunks as of the last edit that changed more than bodies, signatures and comments. Empty if built in.
    pub outline: Chunks,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum State {
    Unsupplied,
    Text,
    Undecodable(SyntaxError),
    Missing(Missing),
    /// Imports of this path mean another, such as one that ends in `.TN`.
    Alias(File),
}

/// Why a path that is imported holds no file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Missing {
    /// `similar` is a file that may have been meant.
    Absent { similar: Option<PathBuf> },
    /// This file's path differs only by letter case.
    OtherCase(PathBuf),
    /// With the system's reason.
    Unreadable(String),
}

#[salsa::input(singleton)]
pub(crate) struct Workspace {
    /// Those that have been supplied.
    pub files: Vec<File>,
}

/// All that is known of some files. A clone is a cheap handle on the same data, for reading on another thread.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    /// Queries add to this, so that an import of a path that is not supplied yet has an input to depend on.
    paths: Arc<Mutex<FxHashMap<PathBuf, File>>>,
    /// The prelude, then [`built_in::MODULES`].
    built_in: Arc<[File]>,
    /// Those of the same files, made on first use.
    built_in_sources: Arc<[OnceLock<Source>]>,
    /// Present if the files are going to be edited.
    settled: Option<Arc<Settled>>,
    sources: Arc<FxHashMap<File, Arc<Source>>>,
    pub(crate) spare_chunks: Arc<Vec<Chunk>>,
    cancellation: Cancellation,
    /// What a [`Database::scratch`] was made from.
    original: Option<Box<Database>>,
}

/// What queries may know of the database besides its inputs. None of the answers ever changes.
#[salsa::db]
pub(crate) trait Queries: salsa::Database {
    fn file_at(&self, path: &Path) -> File;

    fn prelude_file(&self) -> File;

    fn library_file(&self, dotted_name: &str) -> Option<File>;

    fn built_in_chunks(&self, file: File) -> Option<&Chunks>;

    /// A query may add to this, but never reads it.
    fn settled(&self) -> Option<&Settled>;

    /// Unwinds if the read is cancelled.
    fn poll(&self);
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Queries for Database {
    fn file_at(&self, path: &Path) -> File {
        let create = || File(FileInput::new(self, path.to_owned(), false, None, State::Unsupplied, Vec::new()));
        *self.paths().entry(path.to_owned()).or_insert_with(create)
    }

    fn prelude_file(&self) -> File {
        self.built_in[0]
    }

    fn library_file(&self, dotted_name: &str) -> Option<File> {
        built_in::MODULES.iter().position(|(name, _)| *name == dotted_name).map(|index| self.built_in[index + 1])
    }

    fn built_in_chunks(&self, file: File) -> Option<&Chunks> {
        Some(&self.built_in_source(file)?.chunks)
    }

    fn settled(&self) -> Option<&Settled> {
        self.settled.as_deref()
    }

    fn poll(&self) {
        // Through salsa's token, so that other readers who wait for this one take its work over.
        if self.cancellation.is_cancelled() {
            self.cancellation_token().cancel();
        }
        self.unwind_if_revision_cancelled();
        self.original.iter().for_each(|original| original.poll());
    }
}

/// Where many chunks have changed, or nobody has looked at the old ones, finding out is not worth parsing them now.
fn keep_outline(rewrites: &[Rewrite]) -> bool {
    let is_alike = |Rewrite { old, new, .. }: &Rewrite| {
        old.is_parsed() && old.parsed().content.has_outline_of(&new.parsed().content)
    };
    rewrites.len() < MANY_CHUNKS && rewrites.iter().all(is_alike)
}

impl Default for Database {
    fn default() -> Database {
        Database::with_storage(salsa::Storage::default())
    }
}

impl Database {
    /// A database that holds only the built-in files.
    pub fn new() -> Database {
        Database::default()
    }

    pub(crate) fn with_storage(storage: salsa::Storage<Database>) -> Database {
        let mut database = Database {
            storage,
            paths: Arc::default(),
            built_in: Arc::default(),
            built_in_sources: built_in::all().map(|_| OnceLock::new()).collect(),
            settled: None,
            sources: Arc::default(),
            spare_chunks: Arc::default(),
            cancellation: Cancellation::default(),
            original: None,
        };
        Workspace::new(&database, Vec::new());
        database.built_in = built_in::all().map(|(name, _)| database.add_built_in(name)).collect();
        database
    }

    /// Makes a new database remember which blocks are clean, so that an edit costs only what it can reach.
    pub fn for_editing(self) -> Database {
        assert!(self.files().is_empty(), "the uses in the files that were checked already have not been noted");
        Database { settled: Some(Arc::default()), ..self }
    }

    fn add_built_in(&self, dotted_name: &str) -> File {
        let path = PathBuf::from(format!("{}/{}.tn", built_in::FOLDER, dotted_name.replace('.', "/")));
        File(
            FileInput::builder(path, true, None, State::Text, Vec::new())
                .durability(Durability::NEVER_CHANGE)
                .new(self),
        )
    }

    fn built_in_source(&self, file: File) -> Option<&Source> {
        let index = self.built_in.iter().position(|built_in| *built_in == file)?;
        let (_, text) = built_in::all().nth(index)?;
        Some(self.built_in_sources[index].get_or_init(|| Source::built_in(self, text)))
    }

    /// A clone whose reads stop when `cancellation` is switched on.
    pub fn cancellable(&self, cancellation: &Cancellation) -> Database {
        Database { cancellation: cancellation.clone(), ..self.clone() }
    }

    /// A separate database in which to try a change. It holds `files` and what they import, with the `changed` texts,
    /// and whatever stops a read here stops its reads too.
    pub fn scratch(&self, files: &[File], changed: impl Fn(File) -> Option<String>) -> Database {
        let mut scratch = Database { original: Some(Box::new(self.clone())), ..Database::new() };
        for file in self.with_imports(files).into_iter().filter(|&file| !self.is_built_in(file)) {
            let text = changed(file).map_or_else(|| self.text(file).clone(), Arc::from);
            scratch.supply(self.path(file), self.root(file), text, file.0.state(self).clone());
        }
        let known: Vec<File> = self.paths().values().copied().collect();
        for file in known {
            let State::Alias(other) = file.0.state(self) else { continue };
            scratch.set_state(scratch.file_at(self.path(file)), State::Alias(scratch.file_at(self.path(*other))));
        }
        scratch
    }

    /// Unwinds if the read is cancelled. For long loops over answers that are already known.
    pub fn stop_if_cancelled(&self) {
        self.poll();
    }

    /// Supplies a file's text. Its `import A.B` means `<root>/A/B.tn`; with no root it can import only `Std`.
    ///
    /// Supplying the same again writes nothing, and so cancels nothing.
    pub fn set_file(&mut self, path: &Path, root: Option<&Path>, text: impl Into<Arc<str>>) -> File {
        let text = text.into();
        if text.len() > MAX_FILE_BYTES {
            return self.set_file_bytes(path, root, text.as_bytes());
        }
        self.supply(path, root, text, State::Text)
    }

    /// Like [`Database::set_file`], for bytes. If they cannot be decoded, the file has that one diagnostic.
    pub fn set_file_bytes(&mut self, path: &Path, root: Option<&Path>, bytes: &[u8]) -> File {
        match tenon_syntax::decode(bytes) {
            Ok(decoded) => self.supply(path, root, decoded.text.into(), State::Text),
            Err(DecodeError { code, message, readable_prefix: mut text }) => {
                let start = TextSize::of(&text);
                if code == ErrorCode::Encoding && !text.is_empty() {
                    text.push(char::REPLACEMENT_CHARACTER);
                }
                let error =
                    SyntaxError { code, range: TextRange::new(start, TextSize::of(&text)), message, hint: None };
                self.supply(path, root, text.into(), State::Undecodable(error))
            }
        }
    }

    fn supply(&mut self, path: &Path, root: Option<&Path>, text: Arc<str>, state: State) -> File {
        let file = self.file_at(path);
        if file.0.root(self).as_deref() != root {
            file.0.set_root(self).to(root.map(Path::to_owned));
            self.settled.iter().for_each(|settled| settled.unsettle_all());
        }
        if *file.0.state(self) != state || self.source(file).text != text {
            // Readers must be gone before the table of sources changes, or it would be copied.
            self.trigger_cancellation();
            let old = self.sources.get(&file).cloned().unwrap_or_default();
            let (source, rewrites) = match state {
                State::Text => old.edited(self, text),
                _ => {
                    Arc::make_mut(&mut self.spare_chunks).extend(old.chunks.iter().map(|(chunk, _)| chunk));
                    (Source::unparsed(text), None)
                }
            };
            match rewrites.filter(|rewrites| keep_outline(rewrites)) {
                Some(rewrites) => self.unsettle(file, &rewrites),
                None => {
                    file.0.set_outline(self).to(source.chunks.clone());
                    self.settled.iter().for_each(|settled| settled.unsettle_all());
                }
            }
            self.set_source(file, source);
            self.set_state(file, state);
        }
        file
    }

    /// While the file still has its old source.
    fn unsettle(&self, file: File, rewrites: &[Rewrite]) {
        let Some(settled) = self.settled().filter(|settled| !settled.is_empty()) else { return };
        let changed = rewrites.iter().filter(|rewrite| rewrite.old.parsed().content != rewrite.new.parsed().content);
        let owners: Vec<_> = changed.filter_map(|rewrite| Some(self.block_at(file, rewrite.start)?.owner)).collect();
        settled.unsettle(owners);
    }

    /// Makes a path unsupplied again, so that [`Database::load_imports`] looks for it if it is imported.
    pub fn remove_file(&mut self, path: &Path) {
        // Its chunks stay, since a file that is removed is often read again at once, with few changes.
        let known = self.paths().get(path).copied();
        known.into_iter().for_each(|file| self.set_state(file, State::Unsupplied));
    }

    /// Records why a path holds no file, for the diagnostics of those that import it.
    pub fn set_missing(&mut self, path: &Path, reason: Missing) {
        self.set_state(self.file_at(path), State::Missing(reason));
    }

    /// Makes every path that held no file of its own unsupplied again. For when files were made, renamed or deleted.
    pub fn forget_missing(&mut self) {
        let is_missing = |file: &File| matches!(file.0.state(self), State::Missing(_) | State::Alias(_));
        let missing: Vec<File> = self.paths().values().copied().filter(is_missing).collect();
        missing.into_iter().for_each(|file| self.set_state(file, State::Unsupplied));
    }

    pub(crate) fn set_state(&mut self, file: File, state: State) {
        if *file.0.state(self) == state {
            return;
        }
        let was_supplied = self.is_supplied(file);
        file.0.set_state(self).to(state);
        self.settled.iter().for_each(|settled| settled.unsettle_all());
        if self.is_supplied(file) != was_supplied {
            let workspace = Workspace::get(self);
            let mut files = workspace.set_files(self).to(Vec::new());
            match was_supplied {
                true => files.retain(|other| *other != file),
                false => files.push(file),
            }
            workspace.set_files(self).to(files);
        }
    }

    pub(crate) fn set_source(&mut self, file: File, source: Source) {
        Arc::make_mut(&mut self.sources).insert(file, Arc::new(source));
    }

    /// The file that was supplied at `path`, if it has not been removed.
    pub fn file(&self, path: &Path) -> Option<File> {
        self.paths().get(path).copied().filter(|&file| self.is_supplied(file))
    }

    /// The files that were supplied and not removed. The built-in ones are not among them.
    pub fn files(&self) -> &[File] {
        Workspace::get(self).files(self)
    }

    /// The prelude, then the modules of `Std`.
    pub fn built_in_files(&self) -> &[File] {
        &self.built_in
    }

    /// For a built-in file, a path such as `<built-in>/Prelude.tn`, which is on no disk.
    pub fn path(&self, file: File) -> &Path {
        file.0.path(self)
    }

    pub fn root(&self, file: File) -> Option<&Path> {
        file.0.root(self).as_deref()
    }

    pub fn is_built_in(&self, file: File) -> bool {
        file.0.built_in(self)
    }

    /// Of a file that cannot be decoded, the text up to the fault.
    pub fn text(&self, file: File) -> &Arc<str> {
        &self.source(file).text
    }

    /// Made on first use, once for each version of the text.
    pub fn line_index(&self, file: File) -> &Arc<LineIndex> {
        self.source(file).lines()
    }

    pub(crate) fn is_supplied(&self, file: File) -> bool {
        matches!(file.0.state(self), State::Text | State::Undecodable(_))
    }

    pub(crate) fn source(&self, file: File) -> &Source {
        static EMPTY: LazyLock<Source> = LazyLock::new(Source::default);
        self.sources.get(&file).map(Arc::as_ref).or_else(|| self.built_in_source(file)).unwrap_or_else(|| &EMPTY)
    }

    fn paths(&self) -> MutexGuard<'_, FxHashMap<PathBuf, File>> {
        self.paths.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
