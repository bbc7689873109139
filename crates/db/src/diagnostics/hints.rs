//! Why a name is unknown, or what may have been meant. This reads whole scopes, so no query may do it.

use tenon_elab::{Unresolved, did_you_mean, quoted};
use tenon_kernel::Origin;
use tenon_name::Name;
use tenon_syntax::lowered::Brings;

use crate::database::Queries;
use crate::modules::module_name;
use crate::resolve::{imports, visible};
use crate::scope::scope;
use crate::{Database, File};

/// How many names one file's hints may compare. Without a limit, a large file of unknown names takes quadratic time.
const COMPARISONS: usize = 1_000_000;

pub(crate) struct Hint {
    pub text: String,
    pub declared: Option<Origin>,
    /// What to write in place of the name.
    pub spelling: Option<String>,
}

pub(crate) struct Hints<'database> {
    database: &'database Database,
    file: File,
    comparisons_left: usize,
}

impl<'database> Hints<'database> {
    pub fn new(database: &'database Database, file: File) -> Self {
        Hints { database, file, comparisons_left: COMPARISONS }
    }

    /// For a diagnostic of the block at `position`.
    pub fn for_diagnostic(&mut self, diagnostic: &tenon_elab::Diagnostic, position: u32) -> Option<Hint> {
        let unresolved = diagnostic.unresolved.as_ref().filter(|_| diagnostic.hint.is_none())?;
        self.database.poll();
        let later = || self.declared_later(unresolved, position);
        later().or_else(|| self.not_brought(unresolved)).or_else(|| self.misspelt(unresolved, position))
    }

    fn declared_later(&self, unresolved: &Unresolved, position: u32) -> Option<Hint> {
        let mut entries = scope(self.database, self.file.0).named(unresolved.name);
        let entry = entries.find(|entry| unresolved.module.is_none() && entry.position > position)?;
        let text = format!("{} is declared later in this file; move it above this use", quoted(unresolved.name));
        Some(Hint { text, declared: Some(entry.origin()), spelling: None })
    }

    fn not_brought(&self, unresolved: &Unresolved) -> Option<Hint> {
        let name = quoted(unresolved.name);
        let reasons = imports(self.database, self.file.0).filter_map(|(import, target)| {
            let alias = if let Brings::Qualified(alias) = import.brings { Some(alias.name) } else { None };
            if unresolved.module.is_some() && unresolved.module != alias {
                return None;
            }
            let entry = scope(self.database, target.usable()?.0).named(unresolved.name).next()?;
            let module = quoted(module_name(import));
            let text = match alias {
                _ if entry.declared.private => format!("{name} is private to {module}"),
                Some(alias) => {
                    format!("{module} is imported as {}, so write `{alias}.{}`", quoted(alias), unresolved.name)
                }
                None => format!("{module} declares {name}, but its import does not list it"),
            };
            let spelling =
                alias.filter(|_| !entry.declared.private).map(|alias| format!("{alias}.{}", unresolved.name));
            Some((entry.declared.private, Hint { text, declared: Some(entry.origin()), spelling }))
        });
        reasons.min_by_key(|(private, _)| *private).map(|(_, hint)| hint)
    }

    fn misspelt(&mut self, unresolved: &Unresolved, position: u32) -> Option<Hint> {
        let mut candidates: Vec<Name> = unresolved.nearest_local.into_iter().collect();
        if self.comparisons_left > 0 {
            candidates.extend(visible(self.database, self.file, unresolved.module, position));
            self.comparisons_left = self.comparisons_left.saturating_sub(candidates.len());
        }
        tenon_elab::nearest(unresolved.name, candidates).map(|name| Hint {
            text: did_you_mean(name),
            declared: None,
            spelling: Some(name.to_string()),
        })
    }
}
