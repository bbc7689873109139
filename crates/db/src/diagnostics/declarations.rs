//! What is wrong with a file's declarations whatever their types: repeated names, bad options, and what is unsafe.

use tenon_elab::{Code, quoted};
use tenon_kernel::Origin;
use tenon_name::Name;
use tenon_syntax::lowered::DeclarationKind;

use crate::items::{Block, block_syntax, header, items};
use crate::modules::{FUEL, TYPE_IN_TYPE, fuel};
use crate::scope::scope;
use crate::{Database, Diagnostic, File, on_large_stack};

impl Database {
    pub(super) fn repeat_diagnostics(&self, file: File) -> impl Iterator<Item = Diagnostic> {
        scope(self, file.0).repeats.iter().map(|(repeat, first)| {
            let name = quoted(repeat.declared.name);
            let title = match (first.declared.data, repeat.is_constructor()) {
                (Some(data), true) => format!("{} has two constructors named {name}", quoted(data.name)),
                (Some(data), false) => format!("{name} is already a constructor of {}", quoted(data.name)),
                (None, _) => format!("{name} is already declared in this file"),
            };
            Diagnostic::new(Code::DuplicateName, self.location(repeat.origin()), title)
                .related(self.location(first.origin()), "first declared here")
        })
    }

    pub(super) fn option_diagnostics(&self, file: File) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        let mut first_fuel = None;
        for (chunk, line) in &header(self, file.0).options {
            let at = |place| self.chunk_location(file, *chunk, place);
            let (name, value) = (at(line.name.place), line.value.as_ref().map(|(place, _)| at(*place)));
            diagnostics.push(match (line.name.name.as_str(), value) {
                (TYPE_IN_TYPE, None) => continue,
                (TYPE_IN_TYPE, Some(value)) => Diagnostic::new(Code::Syntax, value, "`type_in_type` takes no value"),
                (FUEL, _) if fuel(line).is_some() => match *first_fuel.get_or_insert(name) {
                    first if first == name => continue,
                    first => Diagnostic::new(Code::DuplicateName, name, "`fuel` is already set in this file")
                        .related(first, "first set here"),
                },
                (FUEL, _) => {
                    let title = format!("`fuel` takes a number of steps, from 1 to {}", u64::MAX);
                    let hint = format!("the default is `#option fuel {}`", tenon_kernel::DEFAULT_FUEL);
                    Diagnostic::new(Code::Syntax, value.unwrap_or(name), title).hint(hint)
                }
                _ => {
                    let near = tenon_elab::nearest(line.name.name, [TYPE_IN_TYPE, FUEL].map(Name::new));
                    let all = || format!("the options are `{TYPE_IN_TYPE}` and `{FUEL}`");
                    Diagnostic::new(Code::UnknownName, name, format!("unknown option {}", quoted(line.name.name)))
                        .hint(all())
                        .suggest(near)
                }
            });
        }
        diagnostics
    }

    /// An `unsafe` for each `postulate`, `partial` and `type_in_type` that is written in the file, in order of
    /// position. A built-in file has none.
    pub fn unsafe_diagnostics(&self, file: File) -> Vec<Diagnostic> {
        if self.is_built_in(file) {
            return Vec::new();
        }
        let mut diagnostics = Vec::new();
        let mut refuse = |location, what: &str, why: &str| {
            diagnostics.push(Diagnostic::new(Code::Unsafe, location, format!("`--safe` forbids `{what}`")).note(why));
        };
        let items = on_large_stack(|| items(self, file.0));
        for (chunk, line) in items.header.options.iter().filter(|(_, line)| line.name.name.as_str() == TYPE_IN_TYPE) {
            let why = "with one universe, a paradox gives every type a value";
            refuse(self.chunk_location(file, *chunk, line.name.place), TYPE_IN_TYPE, why);
        }
        for &owner in &items.blocks {
            let at = |place| self.location(Origin { owner, place });
            for declaration in &block_syntax(self, Block::of(owner)).declarations {
                if let Some(place) = declaration.partial {
                    refuse(at(place), "partial", "a definition that never ends can have any type");
                }
                if let DeclarationKind::Postulate(_) = declaration.kind {
                    refuse(at(declaration.keyword), "postulate", "a postulate is assumed with no proof");
                }
            }
        }
        diagnostics.sort_by_key(Diagnostic::start);
        diagnostics
    }
}
