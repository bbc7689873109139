//! The real binary, driven over standard input and output as an editor would drive it.
//!
//! A test waits only for messages, never for time to pass. Every byte of output must belong to a well-formed message.

mod assistance;
mod client;
mod concurrency;
mod diagnostics;
mod documents;
mod editor;
mod edits;
mod files;
mod library;
mod navigation;
mod project;
mod protocol;
mod relations;
mod structure;
mod workspace;
