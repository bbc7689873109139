//! Running a file's `main`.

use tenon_elab::Resolution;
use tenon_kernel::Global;
use tenon_name::Name;
use tenon_run::{Console, Failure, Task};

use crate::check::Finished;
use crate::items::Block;
use crate::resolve::lookup_before;
use crate::{Database, File, on_large_stack};

impl Database {
    /// Performs the `main` that the end of `file` sees. Neither it nor its imports may have an error or an open goal.
    pub fn run(&self, file: File, console: Console<'_>) -> Result<(), Failure> {
        on_large_stack(|| {
            let main = match lookup_before(self, file, u32::MAX, Name::new("main")) {
                Resolution::Global(main) => main,
                Resolution::Ambiguous(modules) => return Err(Failure::AmbiguousMain(modules)),
                _ => return Err(Failure::NoMain),
            };
            let is_in_io = |global: Global| {
                let file = Block::of(global.owner).file(self);
                self.is_built_in(file) && self.path(file).ends_with("Std/Io.tn")
            };
            tenon_run::run(Task { globals: &Finished::all(self), main, is_in_io: &is_in_io }, console)
        })
    }
}
