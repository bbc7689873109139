//! What people see: for each file or folder in `test-data/messages`, the output equals the `.txt` beside it.
//!
//! A case whose name starts with `unsafe` is checked with `--safe`. `UPDATE_EXPECT=1` writes the `.txt` files anew.

mod support;

use std::fs;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use expect_test::expect_file;
use support::{Run, tenon, test_data};

fn output(folder: &Path, case: &Path) -> String {
    let name = case.file_name().unwrap().to_str().unwrap();
    let mut command = if case.is_dir() { tenon(case, &["check"]) } else { tenon(folder, &["check", name]) };
    let run = Run::of(command.args(name.starts_with("unsafe").then_some("--safe")), "");
    (run.errors + &run.output).replace(folder.join("").to_str().unwrap(), "/messages/")
}

#[test]
fn every_message_reads_as_recorded() {
    let folder = dunce::canonicalize(test_data().join("messages")).unwrap();
    let entries = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = entries.filter(|path| path.is_dir() || tenon_db::is_source_path(path)).collect();
    assert!(!cases.is_empty());
    // Caught one by one, so that a run shows every difference.
    let differs = |case: &&PathBuf| {
        catch_unwind(|| expect_file![case.with_extension("txt")].assert_eq(&output(&folder, case))).is_err()
    };
    let differing: Vec<_> = cases.iter().filter(differs).collect();
    assert!(differing.is_empty(), "these differ from their records: {differing:#?}");
}
