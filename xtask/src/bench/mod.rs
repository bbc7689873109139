//! The parts of the benchmark. Each prints its figures as they come.
//!
//! One process runs at a time, and a time is printed only for work whose answer was right. Figures that are compared
//! come from one run, taken in turns where that is affordable, since the speed of a shared computer drifts.

pub mod chart;
mod checker;
mod cold;
pub mod cores;
pub mod edits;
mod folder;
mod process;
pub mod programs;
mod report;
mod samples;
pub mod start_up;

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::Result;

use self::process::Cost;
pub use self::{cold::Comparison, folder::Folder, process::Caps};

/// The program that is measured.
pub struct Tenon {
    /// An absolute path.
    pub program: PathBuf,
    pub caps: Caps,
}

impl Tenon {
    fn command(&self, folder: &Path, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.program);
        command.args(arguments).current_dir(folder);
        command
    }

    /// The output and the cost of a call in `folder`, which must end with this `status`.
    fn expect(&self, status: i32, folder: &Path, arguments: &[&str]) -> Result<(String, Cost)> {
        process::expect(status, self.command(folder, arguments), self.caps)
    }
}
