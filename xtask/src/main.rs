//! `cargo xtask`: everything that takes more than one command to build, test, try or measure.
//!
//! But for the solver, which it links, it meets the program only as a user does. What it makes appears whole or not at
//! all, and only `install` writes outside `target/` and the extension's ignored folders.

mod bench;
mod code_server;
mod extension;
mod files;
mod lsp;
mod neovim;
mod npm;
mod profile;
mod program;
mod project;
mod release;
mod tasks;
mod workloads;

use std::process::ExitCode;

use clap::Parser;

use crate::{project::Project, tasks::Task};

fn main() -> ExitCode {
    let task = Task::parse();
    match Project::locate().and_then(|project| task.run(&project)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
