//! `tenon completions`.

use clap_complete::Shell;

use crate::output::Output;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell that will read the script
    #[arg(value_enum)]
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> Status {
    // The generator panics if a write fails, so it never meets the real output.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "tenon", &mut script);
    let mut output = Output::standard();
    output.print_all([String::from_utf8_lossy(&script).trim_end().to_owned()]);
    output.finish()
}
