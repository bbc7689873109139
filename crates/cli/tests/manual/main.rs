//! The manual held true: its pages, the page of the library, and the commands that a newcomer starts with.

mod completions;
mod declarations;
mod examples;
mod explain;
mod library;
mod markdown;
mod new;
mod pages;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

fn repository() -> PathBuf {
    support::test_data().parent().unwrap().to_owned()
}
