//! What is wrong with a file's import lines.

use std::path::Path;

use tenon_elab::{Code, quoted};
use tenon_name::{Name, escape};
use tenon_syntax::lowered::{Brings, Identifier, Import};

use crate::items::header;
use crate::modules::{Target, dotted, graph, links, module_name};
use crate::scope::scope;
use crate::{Database, Diagnostic, File, Location, Missing, ROOT_MARKER, built_in};

/// A longer cycle is shown by its two ends.
const SHOWN_OF_CYCLE: usize = 8;

impl Database {
    pub(super) fn import_diagnostics(&self, file: File) -> Vec<Diagnostic> {
        let header = header(self, file.0);
        let mut diagnostics = Vec::new();
        for (index, ((chunk, import), &target)) in header.imports.iter().zip(links(self, file.0)).enumerate() {
            let at = |place| self.chunk_location(file, *chunk, place);
            if index >= header.leading_imports {
                let late =
                    Diagnostic::new(Code::Syntax, at(import.place), "an import must come before every declaration");
                diagnostics.push(late.hint("move it to the top of the file".to_owned()));
            }
            match (target, &import.brings) {
                (Target::Found(module), Brings::Only(list)) => {
                    let check = |listed: &Identifier| self.not_exported(import, module, listed.name, at(listed.place));
                    diagnostics.extend(list.iter().filter_map(check));
                }
                // A file that cannot be decoded has an error of its own.
                (Target::Found(_) | Target::Undecodable(_), _) => {}
                (Target::OnCycle(module), _) => diagnostics.push(self.cycle(import, module, at(import.place))),
                _ => diagnostics.push(self.not_found(import, target, at(import.place))),
            }
        }
        diagnostics
    }

    fn not_exported(&self, import: &Import, module: File, name: Name, location: Location) -> Option<Diagnostic> {
        let scope = scope(self, module.0);
        if scope.public(name).next().is_some() {
            return None;
        }
        let (module, shown) = (quoted(module_name(import)), quoted(name));
        Some(match scope.named(name).next() {
            Some(private) => Diagnostic::new(Code::UnknownName, location, format!("{shown} is private to {module}"))
                .related(self.location(private.origin()), "declared here"),
            None => {
                let public = scope.entries.iter().filter(|entry| !entry.declared.private);
                let near = tenon_elab::nearest(name, public.map(|entry| entry.declared.name));
                Diagnostic::new(Code::UnknownName, location, format!("{module} declares no {shown}")).suggest(near)
            }
        })
    }

    fn cycle(&self, import: &Import, module: File, location: Location) -> Diagnostic {
        let importer = location.file;
        if module == importer {
            return Diagnostic::new(Code::ImportCycle, location, "this file imports itself");
        }
        let files = [importer].into_iter().chain(graph(self).route(module, importer)).collect::<Vec<_>>();
        let names = |files: &[File]| {
            let names: Vec<String> = files.iter().map(|&file| self.module_at(importer, self.path(file))).collect();
            names.join(" -> ")
        };
        let shown = match files.len().saturating_sub(SHOWN_OF_CYCLE) {
            0 | 1 => names(&files),
            hidden => {
                let (start, rest) = files.split_at(SHOWN_OF_CYCLE / 2);
                format!("{} -> ({hidden} more) -> {}", names(start), names(&rest[hidden..]))
            }
        };
        Diagnostic::new(
            Code::ImportCycle,
            location,
            format!("importing {} leads back to this file", quoted(module_name(import))),
        )
        .note(format!("the cycle is {shown}"))
        .hint("move what these modules share into one that imports none of them".to_owned())
    }

    fn not_found(&self, import: &Import, target: Target, location: Location) -> Diagnostic {
        let (importer, module) = (location.file, quoted(module_name(import)));
        let diagnostic = Diagnostic::new(Code::ImportNotFound, location, format!("cannot find the module {module}"));
        let file = match target {
            Target::NotFound(file) => file,
            Target::LeavesRoot => {
                return diagnostic
                    .note("each part of a module's name must be the name of one folder or file in the project");
            }
            Target::NoRoot => {
                return diagnostic.note("this file is in no folder yet").hint("save it in its project".to_owned());
            }
            _ => {
                let inner = |dotted: &str| Name::new(dotted.split_once('.').map_or(dotted, |(_, rest)| rest));
                let near = tenon_elab::nearest(
                    inner(&module_name(import)),
                    built_in::MODULES.iter().map(|(name, _)| inner(name)),
                );
                return diagnostic
                    .note(format!("the modules of `{}` are built in, and this is not one of them", built_in::LIBRARY))
                    .suggest(near.map(|near| format!("{}.{near}", built_in::LIBRARY)));
            }
        };
        let path = self.below_root(importer, self.path(file));
        let root = self.root(importer).map_or_else(String::new, |root| escape(&root.to_string_lossy()).to_string());
        let absent = || diagnostic.clone().note(format!("there is no file `{path}` in `{root}`"));
        match self.why_missing(file) {
            Some(Missing::Unreadable(reason)) => {
                Diagnostic::new(Code::ImportNotFound, location, format!("cannot read the module {module}"))
                    .note(format!("`{path}` in `{root}`: {reason}"))
            }
            Some(Missing::OtherCase(actual)) => diagnostic
                .note(format!("`{}` differs from `{path}` only by letter case", self.below_root(importer, actual)))
                .suggest(Some(self.module_at(importer, actual)))
                .hint(format!("write `import {}`, or rename the file", self.module_at(importer, actual))),
            Some(Missing::Absent { similar: Some(similar) }) => {
                absent().suggest(Some(self.module_at(importer, similar)))
            }
            Some(Missing::Absent { similar: None }) | None => absent().hint(format!(
                "imports start from the nearest folder above that holds a `{ROOT_MARKER}`, else from this file's folder"
            )),
        }
    }

    fn parts_below_root(&self, importer: File, path: &Path) -> Vec<String> {
        let relative = self.root(importer).and_then(|root| path.strip_prefix(root).ok());
        let relative = relative.or(path.file_name().map(Path::new)).unwrap_or(path);
        relative.iter().map(|part| part.to_string_lossy().into_owned()).collect()
    }

    fn below_root(&self, importer: File, path: &Path) -> String {
        escape(&self.parts_below_root(importer, path).join("/")).to_string()
    }

    /// The name by which `importer` would import the file at `path`.
    fn module_at(&self, importer: File, path: &Path) -> String {
        dotted(self.parts_below_root(importer, &path.with_extension("")).iter().map(|part| Name::new(part)))
    }
}
