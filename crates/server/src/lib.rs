//! The language server. It is the only crate that knows LSP, and it knows no type theory.
//!
//! - The request loop (`transport`, `handlers`) applies edits to the `documents` in the order sent. It never touches
//!   the database, and never waits for the client.
//! - One thread (`analysis`) owns the database. It brings it up to date and hands out `snapshot`s.
//! - Checks (`diagnostics`) and `requests` read a snapshot on threads of their own, until an edit cancels them.
//! - The project's other `sources` are loaded and checked when nothing else is going on, or when a request needs them.
//! - An answer is about the text that its request saw, and the last publication for a document is complete.
//! - Standard output carries the protocol alone.

mod analysis;
mod capabilities;
mod diagnostics;
mod disk;
mod documents;
mod failure;
mod handlers;
mod library;
mod offer;
mod outbox;
mod positions;
mod progress;
mod requests;
mod settings;
mod snapshot;
mod sources;
mod transport;
mod workspace;

use std::io::{self, Write};
use std::process::ExitCode;

/// Serves one client on standard input and output. The status is 0 only if it asked for `shutdown` before it left.
///
/// Threads may still be running on return, so the caller should end the process.
pub fn serve_stdio() -> ExitCode {
    let served = tokio::runtime::Builder::new_current_thread().build().and_then(|runtime| {
        let status = runtime.block_on(transport::serve(handlers::service()));
        runtime.shutdown_background();
        status
    });
    served.unwrap_or_else(|error| {
        // The client may have closed standard error too.
        let _ = writeln!(io::stderr(), "tenon: the language server stopped: {error}");
        ExitCode::FAILURE
    })
}
