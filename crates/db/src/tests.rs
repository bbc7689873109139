//! A project in memory, with a log of the queries that ran.

mod events;
mod fresh;
mod imports;
mod loading;
mod names;
mod navigation;
mod robustness;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use salsa::{Database as _, DatabaseKeyIndex, EventKind};
use tenon_kernel::Owner;

use crate::items::{Block, Key};
use crate::{Database, Diagnostic, File, Location};

const ROOT: &str = "project";

fn path(module: &str) -> PathBuf {
    Path::new(ROOT).join(format!("{module}.tn"))
}

/// A database that calls `observe` just before each query runs.
fn observed(observe: impl Fn(DatabaseKeyIndex) + Send + Sync + 'static) -> Database {
    Database::with_storage(salsa::Storage::new(Some(Box::new(move |event| {
        if let EventKind::WillExecute { database_key } = event.kind {
            observe(database_key);
        }
    }))))
    .for_editing()
}

fn set(database: &mut Database, module: &str, text: &str) -> File {
    database.set_file(&path(module), Some(Path::new(ROOT)), text)
}

/// The file's name, the line and the text.
fn show_location(database: &Database, location: Location) -> String {
    let (file, range) = (location.file, location.range);
    let line = database.line_index(file).position(range.start().into(), tenon_syntax::Unit::Utf8).line + 1;
    format!("{}:{line} `{}`", database.path(file).file_stem().unwrap().display(), &database.text(file)[range])
}

fn show(database: &Database, diagnostic: &Diagnostic) -> String {
    let (place, message) = (show_location(database, diagnostic.location), diagnostic.message().replace('\n', "\n  "));
    let related = diagnostic.related.iter().map(|(at, label)| format!("  {label}: {}\n", show_location(database, *at)));
    format!("{place} {}: {message}\n{}", diagnostic.code.as_str(), related.collect::<String>())
}

/// The diagnostics of every file, in the order of their paths.
fn report(database: &Database) -> String {
    let mut files = database.files().to_vec();
    files.sort_by_key(|&file| database.path(file));
    files.iter().flat_map(|&file| database.diagnostics(file)).map(|diagnostic| show(database, &diagnostic)).collect()
}

struct Project {
    database: Database,
    executed: Arc<Mutex<Vec<DatabaseKeyIndex>>>,
    /// How many chunks the last edit left to be parsed.
    reparsed: usize,
}

impl Project {
    fn new(modules: &[(&str, &str)]) -> Project {
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&executed);
        let mut database = observed(move |key| log.lock().unwrap().push(key));
        for (module, text) in modules {
            set(&mut database, module, text);
        }
        Project { database, executed, reparsed: 0 }
    }

    fn file(&self, module: &str) -> File {
        self.database.file(&path(module)).unwrap()
    }

    fn report(&self) -> String {
        report(&self.database)
    }

    /// Each diagnostic's place and code, for where the words are the checker's.
    fn codes(&self) -> Vec<String> {
        let diagnostics = self.database.files().iter().flat_map(|&file| self.database.diagnostics(file));
        let show =
            |found: Diagnostic| format!("{} {}", show_location(&self.database, found.location), found.code.as_str());
        diagnostics.map(show).collect()
    }

    /// Checks everything before and after the edit, and logs only what ran after.
    fn edit(&mut self, module: &str, old: &str, new: &str) {
        self.report();
        self.executed.lock().unwrap().clear();
        let text = self.database.text(self.file(module));
        assert!(text.contains(old), "`{old}` is not in {module}");
        let text = text.replacen(old, new, 1);
        let before = self.database.source(self.file(module)).chunks.clone();
        let file = set(&mut self.database, module, &text);
        let after = self.database.source(file).chunks.iter();
        self.reparsed = after.filter(|(_, piece)| before.iter().all(|(_, old)| !Arc::ptr_eq(old, piece))).count();
        self.report();
    }

    fn runs(&self, query: &str) -> Vec<DatabaseKeyIndex> {
        let is_query = |key: &DatabaseKeyIndex| self.database.ingredient_debug_name(key.ingredient_index()) == query;
        self.executed.lock().unwrap().iter().copied().filter(is_query).collect()
    }

    /// The sorted names of the project's blocks for which a query ran; `#` for one with no name.
    fn ran(&self, query: &str) -> Vec<&'static str> {
        let blocks = self.runs(query).into_iter().map(|key| Block::of(Owner(key.key_index().as_bits())));
        let own = blocks.filter(|block| !self.database.is_built_in(block.file(&self.database)));
        let name =
            |block: Block<'_>| if let Key::FirstName(name) = block.key(&self.database) { name.as_str() } else { "#" };
        let mut names: Vec<_> = own.map(name).collect();
        names.sort_unstable();
        names
    }
}
