//! `tenon run`. Standard output holds the program's lines, exactly as it prints them, and nothing else.

use std::io::{self, BufWriter, ErrorKind};
use std::path::PathBuf;

use tenon_db::{Console, RunFailure};

use super::eval::load_checked;
use crate::output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file with `main : Io E {}`, no errors and no open goals; `-` is standard input
    file: PathBuf,
    /// What the program gets as its `arguments`
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

pub fn run(arguments: &Arguments) -> Status {
    let (project, file) = match load_checked(&arguments.file, "run") {
        Ok(loaded) => loaded,
        Err(status) => return status,
    };
    let (input, output) = (&mut io::stdin().lock(), &mut BufWriter::with_capacity(1 << 16, io::stdout().lock()));
    match project.database.run(file, Console { arguments: &arguments.arguments, input, output }) {
        Ok(()) => Status::Success,
        Err(RunFailure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Status::Success,
        Err(RunFailure::Output(error)) => {
            output::error(&format!("cannot write the output: {}", output::reason(&error)));
            Status::Trouble
        }
        Err(failure) => {
            output::error(&failure.to_string());
            Status::Refused
        }
    }
}
