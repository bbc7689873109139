//! Runs a checked program: terms become a graph, the graph becomes register code, and a machine runs that.
//!
//! - The crate knows no syntax and no database. It reads each declaration through [`Globals`], when first needed.
//! - What was written is evaluated by value, from left to right. An implicit argument or a witness that the checker
//!   filled in is evaluated at most once, and only if it is cheap or something inspects it. Types are erased.
//! - There is no fuel. Calls, effects and dropping use no native stack, and a tail call uses no stack at all.

mod arithmetic;
mod cells;
mod code;
mod compile;
mod entry;
mod failure;
mod graph;
mod lower;
mod machine;
mod program;
mod quote;
mod value;

use std::io::{BufRead, Write};

pub use failure::Failure;
use tenon_kernel::{Global, Globals, Kernel, Store};

use crate::entry::Entry;
use crate::machine::{Ending, Machine};
use crate::program::Program;

/// A program with no errors and no open goals.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub globals: &'a dyn Globals,
    pub main: Global,
    /// Tells the postulates of `Std.Io` from others of the same name.
    pub is_in_io: &'a dyn Fn(Global) -> bool,
}

/// All that a program can reach.
pub struct Console<'a> {
    pub arguments: &'a [String],
    pub input: &'a mut dyn BufRead,
    /// It may be buffered: it is flushed soon after each line, before a wait for input, and at the end.
    pub output: &'a mut dyn Write,
}

/// Performs `main`.
pub fn run(task: Task<'_>, Console { arguments, input, output }: Console<'_>) -> Result<(), Failure> {
    let store = Store::default();
    let mut kernel = Kernel::new(task.globals, &store, false, tenon_kernel::DEFAULT_FUEL);
    kernel.unfold_opaque();
    let entry = Entry::of(&mut kernel, task)?;

    let mut program = Program::new(task);
    let main = program.compile_entry(kernel.keep(entry.term));
    let mut machine = Machine::new(program, Console { arguments, input, output });
    let ending = machine.perform(main);
    let flushed = machine.flush();
    match ending? {
        Ending::Finished => flushed,
        Ending::Raised(value) => Err(Failure::Raised(quote::print(&mut machine, &mut kernel, value, &entry.raised)?)),
    }
}
