//! What a name means at a block: an earlier declaration, else an import, else the prelude.
//!
//! Each lookup is a query whose answer holds no position. When a scope changes the lookups run again, and only a block
//! that gets another answer is checked again.

use tenon_elab::{Names, Resolution};
use tenon_kernel::Global;
use tenon_name::Name;
use tenon_syntax::lowered::{Brings, Identifier, Import};

use crate::database::{File, FileInput, Queries};
use crate::items::{Block, header};
use crate::modules::{Target, links, module_name};
use crate::scope::{Entry, scope};

#[salsa::tracked]
pub(crate) fn lookup<'database>(database: &'database dyn Queries, block: Block<'database>, name: Name) -> Resolution {
    lookup_before(database, block.file(database), block.position(database), name)
}

/// What `name` means to a block at `position`.
pub(crate) fn lookup_before(database: &dyn Queries, file: File, position: u32, name: Name) -> Resolution {
    let earlier = meaning(scope(database, file.0).named(name).filter(|entry| entry.position < position));
    shadow(earlier, || lookup_outside(database, file.0, name).clone())
}

#[salsa::tracked]
fn lookup_outside(database: &dyn Queries, file: FileInput, name: Name) -> Resolution {
    let prelude = database.prelude_file();
    if file == prelude.0 {
        return Resolution::Missing;
    }
    let value = shadow(imported(database, file, name), || exported(database, prelude, name));
    match if value == Resolution::Missing { lookup_alias(database, file, name).clone() } else { value } {
        Resolution::Missing if may_lack_names(database, file) => Resolution::Broken,
        resolution => resolution,
    }
}

/// What the imports that end in `as name` make of it.
#[salsa::tracked]
fn lookup_alias(database: &dyn Queries, file: FileInput, name: Name) -> Resolution {
    let mut named: Vec<_> = imports(database, file).filter(|(import, _)| has_alias(import, name)).collect();
    named.dedup_by_key(|(_, target)| *target);
    match named.len() {
        0 => Resolution::Missing,
        1 => Resolution::Module,
        _ => Resolution::Ambiguous(named.iter().map(|(import, _)| module_name(import)).collect()),
    }
}

/// Whether `name` is a module's before a dot, where it otherwise has this `meaning`.
pub(crate) fn is_module(database: &dyn Queries, file: File, name: Name, meaning: impl FnOnce() -> Resolution) -> bool {
    *lookup_alias(database, file.0, name) == Resolution::Module && meaning() == *lookup_outside(database, file.0, name)
}

/// `module.name`.
#[salsa::tracked]
pub(crate) fn lookup_in(database: &dyn Queries, file: FileInput, module: Name, name: Name) -> Resolution {
    match aliased(database, file, module).and_then(Target::usable) {
        Some(target) => exported(database, target, name),
        None => Resolution::Broken,
    }
}

pub(crate) fn exported(database: &dyn Queries, file: File, name: Name) -> Resolution {
    meaning(scope(database, file.0).public(name))
}

pub(crate) fn imports(database: &dyn Queries, file: FileInput) -> impl Iterator<Item = (&Import, Target)> {
    let imports = header(database, file).imports.iter().map(|(_, import)| import);
    imports.zip(links(database, file).iter().copied())
}

/// Where the import that ends in `as module` leads.
pub(crate) fn aliased(database: &dyn Queries, file: FileInput, module: Name) -> Option<Target> {
    imports(database, file).find(|(import, _)| has_alias(import, module)).map(|(_, target)| target)
}

fn has_alias(import: &Import, name: Name) -> bool {
    matches!(import.brings, Brings::Qualified(alias) if alias.name == name)
}

/// Whether an import's list brings an entry, by its own name or by that of its data type.
pub(crate) fn lists(list: &[Identifier], entry: &Entry) -> bool {
    list.iter().any(|listed| listed.name == entry.declared.name || listed.name == entry.global().name)
}

/// The entries of one name in one scope, in the order of their file.
fn meaning<'scope>(entries: impl DoubleEndedIterator<Item = &'scope Entry>) -> Resolution {
    let mut entries = entries.rev().peekable();
    match entries.peek() {
        None => Resolution::Missing,
        Some(entry) if !entry.is_constructor() => Resolution::Global(entry.global()),
        Some(_) => {
            let types: Vec<Global> = entries.map(Entry::global).collect();
            Resolution::Constructors { nearest: types.len(), types }
        }
    }
}

/// Shadowed constructors are kept, since an expected type can still pick one.
fn shadow(inner: Resolution, outer: impl FnOnce() -> Resolution) -> Resolution {
    match inner {
        Resolution::Missing => outer(),
        Resolution::Constructors { mut types, nearest } => {
            if let Resolution::Constructors { types: shadowed, .. } = outer() {
                types.extend(shadowed);
            }
            Resolution::Constructors { types, nearest }
        }
        _ => inner,
    }
}

fn brought(database: &dyn Queries, import: &Import, target: Target, name: Name) -> Resolution {
    let scope = || target.usable().map(|file| scope(database, file.0));
    match &import.brings {
        Brings::Qualified(_) => Resolution::Missing,
        Brings::Everything => scope().map_or(Resolution::Missing, |scope| meaning(scope.public(name))),
        Brings::Only(list) => {
            let entries = scope().into_iter().flat_map(|scope| scope.public(name));
            match meaning(entries.filter(|entry| lists(list, entry))) {
                // The mistake is reported at the import.
                Resolution::Missing if list.iter().any(|listed| listed.name == name) => Resolution::Broken,
                resolution => resolution,
            }
        }
    }
}

fn imported(database: &dyn Queries, file: FileInput, name: Name) -> Resolution {
    let mut found: Vec<(&Import, Target, Resolution)> = Vec::new();
    let mut fallback = Resolution::Missing;
    for (import, target) in imports(database, file) {
        match brought(database, import, target, name) {
            Resolution::Missing => {}
            Resolution::Broken => fallback = Resolution::Broken,
            // Importing one thing twice is no clash.
            resolution if found.iter().any(|(_, file, earlier)| *file == target && *earlier == resolution) => {}
            resolution => found.push((import, target, resolution)),
        }
    }
    if found.len() <= 1 {
        return found.pop().map_or(fallback, |(_, _, resolution)| resolution);
    }
    let mut all_types = Vec::new();
    for (_, _, resolution) in &found {
        let Resolution::Constructors { types, .. } = resolution else {
            return Resolution::Ambiguous(found.iter().map(|(import, ..)| module_name(import)).collect());
        };
        let new: Vec<Global> = types.iter().copied().filter(|data| !all_types.contains(data)).collect();
        all_types.extend(new);
    }
    Resolution::Constructors { nearest: all_types.len(), types: all_types }
}

/// Whether an import failed that might have brought names which it does not spell out.
fn may_lack_names(database: &dyn Queries, file: FileInput) -> bool {
    let is_open = |import: &Import| match &import.brings {
        Brings::Everything => true,
        // A data type brings its constructors, and by custom has a capital.
        Brings::Only(list) => list.iter().any(|listed| listed.name.as_str().starts_with(char::is_uppercase)),
        Brings::Qualified(_) => false,
    };
    header(database, file).has_broken_import
        || imports(database, file).any(|(import, target)| target.usable().is_none() && is_open(import))
}

/// The names that a block at `position` sees, or those of one module, innermost first. A name may come twice.
pub(crate) fn visible(database: &dyn Queries, file: File, module: Option<Name>, position: u32) -> Vec<Name> {
    let entries = |file: File| scope(database, file.0).entries.iter();
    let public = |file: Option<File>| file.into_iter().flat_map(entries).filter(|entry| !entry.declared.private);
    let name = |entry: &Entry| entry.declared.name;
    let mut names = Vec::new();
    if module.is_none() {
        names.extend(entries(file).rev().filter(|entry| entry.position < position).map(name));
    }
    for (import, target) in imports(database, file.0) {
        let brought = public(target.usable());
        match (&import.brings, module) {
            (Brings::Everything, None) => names.extend(brought.map(name)),
            (Brings::Only(list), None) => names.extend(brought.filter(|entry| lists(list, entry)).map(name)),
            (Brings::Qualified(alias), None) => names.push(alias.name),
            (Brings::Qualified(alias), Some(module)) if alias.name == module => names.extend(brought.map(name)),
            _ => {}
        }
    }
    if module.is_none() {
        names.extend(public(Some(database.prelude_file())).map(name));
    }
    names
}

/// The names of a file, for text that is no block of it and stands before the block at `position`.
pub(crate) struct NamesBefore<'database> {
    pub database: &'database dyn Queries,
    pub file: File,
    pub position: u32,
}

impl Names for NamesBefore<'_> {
    fn resolve(&self, name: Name) -> Resolution {
        lookup_before(self.database, self.file, self.position, name)
    }

    fn is_module(&self, name: Name) -> bool {
        is_module(self.database, self.file, name, || self.resolve(name))
    }

    fn is_quick(&self, global: Global) -> bool {
        crate::check::has_quick_signatures(self.database, Block::of(global.owner))
    }

    fn resolve_in(&self, module: Name, name: Name) -> Resolution {
        lookup_in(self.database, self.file.0, module, name).clone()
    }
}
