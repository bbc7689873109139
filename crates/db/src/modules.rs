//! Where imports lead, which of them lie on a cycle, and the options that files set and inherit.
//!
//! All of this comes from the import and option lines alone. An import on a cycle brings nothing, so the imports that
//! remain form no cycle.

use std::path::{Component, Path, PathBuf};

use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed, Walker};
use rustc_hash::{FxHashMap, FxHashSet};
use tenon_elab::Options;
use tenon_name::Name;
use tenon_syntax::lowered::{Import, OptionLine};

use crate::built_in;
use crate::database::{File, FileInput, Queries, State, Workspace};
use crate::items::header;

pub(crate) const TYPE_IN_TYPE: &str = "type_in_type";
pub(crate) const FUEL: &str = "fuel";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Found(File),
    /// Only [`links`] tells these from the found ones.
    OnCycle(File),
    Undecodable(File),
    /// The path is unsupplied or missing.
    NotFound(File),
    NotInLibrary,
    /// A part of the name is no plain name of a file or folder.
    LeavesRoot,
    NoRoot,
}

impl Target {
    /// The file whose names the import brings.
    pub fn usable(self) -> Option<File> {
        if let Target::Found(file) = self { Some(file) } else { None }
    }

    pub fn existing(self) -> Option<File> {
        match self {
            Target::Found(file) | Target::OnCycle(file) | Target::Undecodable(file) => Some(file),
            _ => None,
        }
    }
}

/// As it is written in an import.
pub(crate) fn dotted(parts: impl IntoIterator<Item = Name>) -> String {
    parts.into_iter().map(|name| name.to_string()).collect::<Vec<_>>().join(".")
}

pub(crate) fn module_name(import: &Import) -> String {
    dotted(import.path.iter().map(|part| part.name))
}

/// The path of an import below the root, unless its name would lead elsewhere on some system.
fn relative_path(import: &Import) -> Option<PathBuf> {
    let mut path = PathBuf::new();
    for part in import.path.iter().map(|part| part.name.as_str()) {
        let is_plain = matches!(Path::new(part).components().next(), Some(Component::Normal(_)));
        if !is_plain || part.contains(['/', '\\', ':', '\0']) {
            return None;
        }
        path.push(part);
    }
    path.as_mut_os_string().push(".tn");
    Some(path)
}

fn target(database: &dyn Queries, importer: FileInput, import: &Import) -> Target {
    if matches!(&import.path[..], [first, _, ..] if first.name.as_str() == built_in::LIBRARY) {
        return database.library_file(&module_name(import)).map_or(Target::NotInLibrary, Target::Found);
    }
    let Some(relative) = relative_path(import) else { return Target::LeavesRoot };
    let Some(root) = importer.root(database) else { return Target::NoRoot };
    let mut file = database.file_at(&root.join(relative));
    if let State::Alias(other) = file.0.state(database) {
        file = *other;
    }
    match file.0.state(database) {
        State::Text => Target::Found(file),
        State::Undecodable(_) => Target::Undecodable(file),
        State::Unsupplied | State::Missing(_) | State::Alias(_) => Target::NotFound(file),
    }
}

/// One for each import of the file's header.
#[salsa::tracked]
pub(crate) fn targets(database: &dyn Queries, file: FileInput) -> Vec<Target> {
    header(database, file).imports.iter().map(|(_, import)| target(database, file, import)).collect()
}

/// The imports between the supplied files. Built-in files import none of those, and set no `type_in_type`.
#[derive(Default)]
pub(crate) struct Graph {
    imports: DiGraph<File, ()>,
    nodes: FxHashMap<File, NodeIndex>,
    /// By node. Two files share one if each leads to the other.
    components: Vec<usize>,
    type_in_type: FxHashSet<File>,
}

impl Graph {
    fn component(&self, file: File) -> Option<usize> {
        self.nodes.get(&file).map(|node| self.components[node.index()])
    }

    /// `file`, and those whose imports lead to it.
    pub fn importers(&self, file: File) -> FxHashSet<File> {
        let reversed = Reversed(&self.imports);
        let reached = self.nodes.get(&file).into_iter().flat_map(|&node| Dfs::new(reversed, node).iter(reversed));
        reached.map(|node| self.imports[node]).collect()
    }

    /// The files along a shortest chain of imports, with both of its ends.
    pub fn route(&self, from: File, to: File) -> Vec<File> {
        let ends = self.nodes.get(&from).zip(self.nodes.get(&to));
        let found = ends.and_then(|(&from, &to)| astar(&self.imports, from, |node| node == to, |_| 1, |_| 0));
        found.into_iter().flat_map(|(_, nodes)| nodes).map(|node| self.imports[node]).collect()
    }
}

#[salsa::tracked(no_eq)]
pub(crate) fn graph(database: &dyn Queries) -> Graph {
    let mut files = Workspace::get(database).files(database).clone();
    // Which of two routes is shown must not depend on the order in which the files came.
    files.sort_by_cached_key(|file| file.0.path(database));
    let mut graph = Graph { components: vec![0; files.len()], ..Graph::default() };
    graph.nodes = files.iter().map(|&file| (file, graph.imports.add_node(file))).collect();
    for file in &files {
        let imported = targets(database, file.0).iter().filter_map(|target| graph.nodes.get(&target.usable()?));
        for &imported in imported {
            graph.imports.add_edge(graph.nodes[file], imported, ());
        }
    }
    // Components come after those that they import.
    for (component, nodes) in kosaraju_scc(&graph.imports).into_iter().enumerate() {
        nodes.iter().for_each(|node| graph.components[node.index()] = component);
        for node in nodes {
            let file = graph.imports[node];
            let mut imported =
                graph.imports.neighbors(node).filter(|other| graph.components[other.index()] != component);
            let sets = header(database, file.0).options.iter().any(|(_, line)| line.name.name.as_str() == TYPE_IN_TYPE);
            if sets || imported.any(|other| graph.type_in_type.contains(&graph.imports[other])) {
                graph.type_in_type.insert(file);
            }
        }
    }
    graph
}

/// The [`targets`], with those on a cycle marked.
#[salsa::tracked]
pub(crate) fn links(database: &dyn Queries, file: FileInput) -> Vec<Target> {
    let mark = |&target: &Target| match target {
        Target::Found(other) if !other.0.built_in(database) => {
            let graph = graph(database);
            if graph.component(other) == graph.component(File(file)) { Target::OnCycle(other) } else { target }
        }
        _ => target,
    };
    targets(database, file).iter().map(mark).collect()
}

/// The budget that a line sets, if it is a valid `#option fuel`.
pub(crate) fn fuel(line: &OptionLine) -> Option<u64> {
    let (_, value) = line.value.as_ref().filter(|_| line.name.name.as_str() == FUEL)?;
    u64::try_from(value).ok().filter(|&steps| steps > 0)
}

#[salsa::tracked(returns(copy))]
pub(crate) fn options(database: &dyn Queries, file: FileInput) -> Options {
    let built_in = file.built_in(database);
    let fuel = header(database, file).options.iter().find_map(|(_, line)| fuel(line));
    let type_in_type = !built_in && graph(database).type_in_type.contains(&File(file));
    Options { type_in_type, fuel: fuel.unwrap_or(tenon_kernel::DEFAULT_FUEL), built_in }
}
