//! What an editor needs to propose an import: the modules that a file could import, and what they would bring.

use tenon_elab::Resolution;
use tenon_name::Name;

use crate::modules::graph;
use crate::resolve::lookup_before;
use crate::scope::scope;
use crate::{Database, File, built_in, import_name, on_large_stack};

impl Database {
    /// The modules of `Std`, and the supplied files that `importer` could import without making a cycle.
    pub fn importable(&self, importer: File) -> Vec<(String, File)> {
        let graph = on_large_stack(|| graph(self));
        let importers = graph.importers(importer);
        let name = |file: File| import_name(self.root(importer)?, self.path(file));
        let own =
            self.files().iter().filter(|file| self.root(**file) == self.root(importer) && !importers.contains(file));
        let mut modules: Vec<(String, File)> = own.filter_map(|&file| Some((name(file)?, file))).collect();
        modules.sort_by(|left, right| left.0.cmp(&right.0));
        let names = built_in::MODULES.iter().map(|(name, _)| name.to_string());
        modules.extend(names.zip(self.built_in_files()[1..].iter().copied()));
        modules
    }

    /// In the order of the file. A constructor's name may come twice.
    pub fn public_names(&self, file: File) -> Vec<Name> {
        let entries = &on_large_stack(|| scope(self, file.0)).entries;
        entries.iter().filter(|entry| !entry.declared.private).map(|entry| entry.declared.name).collect()
    }

    /// What `name` means in `file` before its first declaration.
    pub fn imported(&self, file: File, name: Name) -> Resolution {
        on_large_stack(|| lookup_before(self, file, 0, name))
    }
}
