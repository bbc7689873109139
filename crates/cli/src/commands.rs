//! One module for each subcommand, with its arguments.

pub mod check;
pub mod completions;
pub mod eval;
pub mod fmt;
pub mod lsp;
pub mod run;
