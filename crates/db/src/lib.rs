//! Files in, checked declarations and diagnostics out, with only the work that an edit calls for done again.
//!
//! Supply text with [`Database::set_file`], let [`Database::load_imports`] fetch what it imports, and ask for
//! [`Database::diagnostics`]. [`Database::check_files`] does the same work beforehand, on several threads.
//!
//! - The crate knows neither LSP nor the disk. Paths are only names, compared as they are given.
//! - No query that checks anything sees an offset, so moving a declaration does not check it again.
//! - A block reaches only earlier blocks and files that do not import its own, so no query calls itself.
//! - No answer depends on threads, on the order of requests or on the edits that led to the text.
//! - An [`Owner`](tenon_kernel::Owner), also inside a `Global` or an `Origin`, holds until the next write.
//! - A write cancels the reads on every clone of the database, and waits until those clones are dropped. A cancelled
//!   read unwinds to [`catch_cancellation`].

// The code that salsa generates names a system that this Rust does not know.
#![allow(unexpected_cfgs)]

mod built_in;
mod cancellation;
mod catalogue;
mod check;
mod database;
mod diagnostics;
mod draft;
mod driver;
mod evaluate;
mod exports;
mod fault;
mod items;
mod loader;
mod modules;
mod navigation;
mod piece;
mod resolve;
mod run;
mod scope;
mod settled;
mod source;
mod spellings;
mod stack;
mod symbols;
#[cfg(test)]
mod tests;

pub use cancellation::{Cancellation, Cancelled, catch_cancellation};
pub use database::{Database, File, Missing};
pub use diagnostics::{Diagnostic, Location};
pub use draft::Draft;
pub use driver::{Progress, available_threads};
pub use evaluate::Notation;
pub use loader::{FileSystem, ROOT_MARKER, is_source_path, project_root};
pub use navigation::{BlockView, ImportView, Site, import_name};
pub use spellings::{Spelling, SpellingRole, normalized_name};
pub use stack::{STACK_BYTES, on_large_stack};
pub use symbols::{Symbol, SymbolKind};
pub use tenon_elab::{Code, Severity};
pub use tenon_run::{Console, Failure as RunFailure};
