//! The `tenon` command. It reads the disk and prints; what a program means is the database's business.
//!
//! Nothing from a user's files reaches a terminal unescaped, except what a running program prints. A path that cannot
//! be read never stops the others, and a reader that goes away ends the output quietly.

mod commands;
mod disk;
mod output;
mod progress;
mod project;
mod report;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EXIT_STATUSES: &str = "\
Exit status:
  0  success
  1  an error or an open goal in the program, a run that fails, or a file that fails `fmt --check`
  2  a wrong call, or a path that cannot be read or written";

/// Tenon, a dependently typed language built around records
#[derive(Parser)]
#[command(name = "tenon", bin_name = "tenon", version, after_help = EXIT_STATUSES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a small project that checks and runs
    New(commands::new::Arguments),
    /// Check files and folders, and all that they import
    Check(commands::check::Arguments),
    /// Print the normal form of an expression in a file's scope
    Eval(commands::eval::Arguments),
    /// Run a file's `main`
    Run(commands::run::Arguments),
    /// Format files and folders in place
    Fmt(commands::fmt::Arguments),
    /// Say what a diagnostic's code means, with an example and its fix
    Explain(commands::explain::Arguments),
    /// Run the language server on standard input and output
    Lsp(commands::lsp::Arguments),
    /// Print a script that completes this command in a shell
    Completions(commands::completions::Arguments),
}

fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::New(arguments) => commands::new::run(&arguments).into(),
        Command::Check(arguments) => tenon_db::on_large_stack(|| commands::check::run(&arguments)).into(),
        Command::Eval(arguments) => tenon_db::on_large_stack(|| commands::eval::run(&arguments)).into(),
        Command::Run(arguments) => tenon_db::on_large_stack(|| commands::run::run(&arguments)).into(),
        Command::Fmt(arguments) => commands::fmt::run(&arguments).into(),
        Command::Explain(arguments) => commands::explain::run(&arguments).into(),
        Command::Lsp(_) => commands::lsp::run(),
        Command::Completions(arguments) => commands::completions::run(&arguments, Arguments::command()).into(),
    }
}
