//! The queries that run the checker, and the view of other declarations that they give it.
//!
//! Others read a block only through its [`signature`]s and [`definition`]s. So when a body changes, only those that
//! unfolded it are checked again.

use tenon_elab::{Checked, Code, Filled, Inference, Member, Names, Options, Resolution, Signatures, Task};
use tenon_kernel::{Definition, Global, Globals, Primitive, Signature, Term};
use tenon_name::Name;

use crate::database::{File, Queries};
use crate::fault::{Fault, contain};
use crate::items::{Block, Key, block_syntax};
use crate::modules::options;
use crate::resolve::{is_module, lookup, lookup_in};
use crate::scope::scope;

/// A few milliseconds.
const BRIEF_STEPS: u64 = 200_000;

/// The finished declarations.
pub(crate) struct Finished<'database> {
    database: &'database dyn Queries,
    /// How many blocks of the prelude may be seen. Its own declarations must not reach later ones.
    prelude_blocks: u32,
}

impl<'database> Finished<'database> {
    pub fn all(database: &'database dyn Queries) -> Self {
        Finished { database, prelude_blocks: u32::MAX }
    }

    fn before(database: &'database dyn Queries, block: Block<'_>) -> Self {
        let in_prelude = block.file(database) == database.prelude_file();
        Finished { database, prelude_blocks: if in_prelude { block.position(database) } else { u32::MAX } }
    }

    /// As far as the last of `globals`, and with it.
    fn through(database: &'database dyn Queries, globals: &[Global]) -> Self {
        let before = |global: &Global| Finished::before(database, Block::of(global.owner)).prelude_blocks;
        Finished { database, prelude_blocks: globals.iter().map(before).max().unwrap_or(0).saturating_add(1) }
    }
}

impl Globals for Finished<'_> {
    fn signature(&self, global: Global) -> &Signature {
        signature::of(self.database, global)
    }

    fn definition(&self, global: Global) -> &Definition {
        definition::of(self.database, global)
    }

    fn head(&self, global: Global) -> Option<&Term> {
        head::of(self.database, global).as_ref()
    }

    fn includes(&self, smaller: Global, larger: Global, type_in_type: bool) -> bool {
        includes(self.database, smaller, larger, type_in_type)
    }

    fn prelude(&self, name: Name) -> Option<Global> {
        let entry = scope(self.database, self.database.prelude_file().0).named(name).next()?;
        (entry.position < self.prelude_blocks && !entry.is_constructor()).then(|| entry.global())
    }

    fn primitive(&self, primitive: Primitive) -> Option<Global> {
        let name = Name::new(primitive.name());
        let Primitive::Text(_) = primitive else { return self.prelude(name) };
        Some(scope(self.database, self.database.library_file("Std.String")?.0).named(name).next()?.global())
    }

    fn poll(&self) {
        self.database.poll();
    }
}

struct BlockNames<'database> {
    database: &'database dyn Queries,
    block: Block<'database>,
    file: File,
}

impl BlockNames<'_> {
    fn noted(&self, resolution: &Resolution) -> Resolution {
        self.database.settled().into_iter().for_each(|settled| settled.note_use(self.block.owner(), resolution));
        resolution.clone()
    }
}

impl Names for BlockNames<'_> {
    fn resolve(&self, name: Name) -> Resolution {
        self.noted(lookup(self.database, self.block, name))
    }

    fn is_module(&self, name: Name) -> bool {
        is_module(self.database, self.file, name, || self.resolve(name))
    }

    fn resolve_in(&self, module: Name, name: Name) -> Resolution {
        self.noted(lookup_in(self.database, self.file.0, module, name))
    }
}

pub(crate) fn run<Output>(
    database: &dyn Queries,
    block: Block<'_>,
    work: impl FnOnce(Task<'_>) -> Output,
) -> Result<Output, Fault> {
    database.poll();
    let file = block.file(database);
    let task = Task {
        owner: block.owner(),
        block: block_syntax(database, block),
        names: &BlockNames { database, block, file },
        globals: &Finished::before(database, block),
        options: options(database, file.0),
    };
    contain(|| work(task))
}

/// `None` where a signature must be inferred from a body.
#[salsa::tracked]
fn signatures<'database>(
    database: &'database dyn Queries,
    block: Block<'database>,
) -> Result<Option<Signatures>, Fault> {
    run(database, block, |task| tenon_elab::has_written_signatures(task.block).then(|| tenon_elab::signatures(task)))
}

#[salsa::tracked]
pub(crate) fn check<'database>(database: &'database dyn Queries, block: Block<'database>) -> Checked {
    let signatures = signatures(database, block).as_ref().map_err(Fault::clone);
    let checked = signatures.and_then(|written| run(database, block, |task| tenon_elab::check(task, written.as_ref())));
    checked.unwrap_or_else(|fault| Checked {
        members: Vec::new(),
        diagnostics: vec![fault.report(block_syntax(database, block))],
    })
}

/// A type that must be inferred, from a body that may never end, is first tried on a small budget.
pub(crate) fn has_quick_signatures(database: &dyn Queries, block: Block<'_>) -> bool {
    let is_finished = database.settled().is_none_or(|settled| settled.unsettled(&[block.owner()]).is_empty());
    let try_briefly = |task: Task<'_>| {
        let options = Options { fuel: task.options.fuel.min(BRIEF_STEPS), ..task.options };
        tenon_elab::check(Task { options, ..task }, None).diagnostics.iter().all(|found| found.code != Code::OutOfFuel)
    };
    is_finished
        || block.file(database).0.built_in(database)
        || tenon_elab::has_written_signatures(block_syntax(database, block))
        || run(database, block, try_briefly) == Ok(true)
}

/// A fault here is one in [`check`] too, which reports it.
#[salsa::tracked(lru = 64, no_eq)]
pub(crate) fn inference<'database>(database: &'database dyn Queries, block: Block<'database>) -> Inference {
    run(database, block, tenon_elab::inference).unwrap_or_default()
}

#[salsa::tracked(lru = 256, no_eq)]
pub(crate) fn filled<'database>(database: &'database dyn Queries, block: Block<'database>) -> Filled {
    run(database, block, tenon_elab::filled).unwrap_or_default()
}

#[salsa::tracked(returns(copy))]
pub(crate) fn includes(database: &dyn Queries, smaller: Global, larger: Global, type_in_type: bool) -> bool {
    let globals = Finished::through(database, &[smaller, larger]);
    // After "no" the caller compares the types itself, and so meets and reports the same fault.
    contain(|| tenon_kernel::includes(&globals, smaller, larger, type_in_type)).unwrap_or(false)
}

fn member(database: &dyn Queries, global: Global) -> Option<&Member> {
    check(database, Block::of(global.owner)).members.iter().find(|member| member.name == global.name)
}

fn find_signature(database: &dyn Queries, global: Global) -> Signature {
    let found = match signatures(database, Block::of(global.owner)) {
        Ok(Some(written)) => {
            written.members.iter().find(|(name, _)| *name == Some(global.name)).map(|(_, found)| found)
        }
        _ => member(database, global).map(|member| &member.signature),
    };
    found.cloned().unwrap_or_else(Signature::broken)
}

fn find_definition(database: &dyn Queries, global: Global) -> Definition {
    let broken = || Definition::Body { term: Term::error(), recursive_type: false };
    member(database, global).map_or_else(broken, |member| member.definition.clone())
}

fn find_head(database: &dyn Queries, global: Global) -> Option<Term> {
    contain(|| tenon_kernel::head(&Finished::through(database, &[global]), global)).ok().flatten()
}

/// A query of a global. Nearly every global is the first of its block, and the block is a key that needs no interning.
macro_rules! global_query {
    ($query:ident, $first:ident, $other:ident, $find:ident, $output:ty) => {
        pub(crate) mod $query {
            use super::*;

            pub fn of(database: &dyn Queries, global: Global) -> &$output {
                let block = Block::of(global.owner);
                match block.key(database) == Key::FirstName(global.name) {
                    true => $first(database, block),
                    false => $other(database, block, global.name),
                }
            }

            #[salsa::tracked]
            fn $first<'database>(database: &'database dyn Queries, block: Block<'database>) -> $output {
                let Key::FirstName(name) = block.key(database) else { unreachable!("`of` has found the name") };
                $find(database, Global { owner: block.owner(), name })
            }

            #[salsa::tracked]
            fn $other<'database>(database: &'database dyn Queries, block: Block<'database>, name: Name) -> $output {
                $find(database, Global { owner: block.owner(), name })
            }
        }
    };
}

global_query!(signature, first_signature, other_signature, find_signature, Signature);
global_query!(definition, first_definition, other_definition, find_definition, Definition);
global_query!(head, first_head, other_head, find_head, Option<Term>);
