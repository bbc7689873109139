//! What the editor asks of many declarations at once. The answers are small, so all of them are kept.

use tenon_elab::Subjects;
use tenon_kernel::{Global, Ground, Owner, Summary};
use tenon_name::Name;

use crate::check::{Finished, run};
use crate::database::Queries;
use crate::fault::contain;
use crate::items::Block;
use crate::modules::options;
use crate::scope::scope;
use crate::{Database, File, on_large_stack};

/// A fault here is one in `check` too, which reports it.
#[salsa::tracked]
fn subjects<'database>(database: &'database dyn Queries, block: Block<'database>) -> Subjects {
    run(database, block, tenon_elab::subjects).unwrap_or_default()
}

#[salsa::tracked]
fn summary<'database>(database: &'database dyn Queries, block: Block<'database>, name: Name) -> Summary {
    let global = Global { owner: block.owner(), name };
    let broken = Summary { is_type: false, arity: 0, ground: Ground::Broken };
    contain(|| tenon_kernel::summary(&Finished::all(database), global)).unwrap_or(broken)
}

#[salsa::tracked(returns(copy))]
fn includes_pointwise(database: &dyn Queries, smaller: Global, larger: Global, type_in_type: bool) -> bool {
    let finished = Finished::all(database);
    contain(|| tenon_kernel::includes_pointwise(&finished, smaller, larger, type_in_type)).unwrap_or(false)
}

impl Database {
    /// What each name of a block means. It checks only that block and what it needs.
    pub fn subjects(&self, owner: Owner) -> &Subjects {
        on_large_stack(|| subjects(self, Block::of(owner)))
    }

    /// What a file declares, in order and without constructors.
    pub fn globals(&self, file: File) -> impl Iterator<Item = Global> {
        let entries = on_large_stack(|| &scope(self, file.0).entries);
        entries.iter().filter(|entry| !entry.is_constructor()).map(|entry| entry.global())
    }

    pub fn summary(&self, global: Global) -> &Summary {
        on_large_stack(|| summary(self, Block::of(global.owner), global.name))
    }

    /// Whether `#assert smaller <: larger` would hold under the options of `file`.
    pub fn includes_pointwise(&self, file: File, smaller: Global, larger: Global) -> bool {
        on_large_stack(|| includes_pointwise(self, smaller, larger, options(self, file.0).type_in_type))
    }

    /// Where `smaller` is included in `larger`, the shared labels whose type is strictly smaller in it.
    pub fn narrowed_labels(&self, file: File, smaller: Global, larger: Global) -> Vec<Name> {
        self.ask(file, |finished, type_in_type| tenon_kernel::narrowed_labels(finished, smaller, larger, type_in_type))
    }

    /// Whether a value, or what a function gives, is accepted at a type or at some member of a family.
    pub fn inhabits(&self, file: File, value: Global, type_: Global) -> bool {
        self.ask(file, |finished, type_in_type| tenon_kernel::inhabits(finished, value, type_, type_in_type))
    }

    fn ask<Answer: Default>(&self, file: File, question: impl FnOnce(&Finished<'_>, bool) -> Answer) -> Answer {
        self.poll();
        let answer = || question(&Finished::all(self), options(self, file.0).type_in_type);
        on_large_stack(|| contain(answer).unwrap_or_default())
    }
}
