//! One module for each subcommand, with its arguments.

pub mod check;
pub mod completions;
pub mod eval;
pub mod explain;
pub mod fmt;
pub mod lsp;
pub mod new;
pub mod run;
