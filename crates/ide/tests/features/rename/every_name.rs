//! Every name of real programs, renamed to a fresh one: it is refused for a good reason, or no diagnostic changes.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use tenon_db::{Code, Database, File, Location, is_source_path, on_large_stack};
use tenon_ide::{Cursor, apply_edits, prepare_rename, references, rename};

/// No other name would do better.
const GOOD_REASONS: [&str; 3] = ["is built in", "is a part of every pair", "needs the name `bind`"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| is_source_path(path)).collect()
}

fn load(folder: &str) -> Database {
    let mut database = Database::new();
    for path in sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder)) {
        let root = path.ancestors().find(|above| above.join("tenon.toml").is_file()).or(path.parent());
        database.set_file_bytes(&path, root, &fs::read(&path).unwrap());
    }
    database
}

fn problems(database: &Database, files: &[File]) -> Vec<Code> {
    files.iter().flat_map(|&file| database.diagnostics(file)).map(|found| found.code).collect()
}

/// Gives how many renames were made, and what went wrong.
fn rename_all(folder: &str, is_chosen: impl Fn(&Path) -> bool) -> (usize, Vec<String>) {
    let (database, mut copy) = (load(folder), load(folder));
    let (mut done, mut renamed, mut faults) = (HashSet::new(), 0, Vec::new());
    let files = copy.files().to_vec();
    let expected = problems(&copy, &files);
    let chosen = database.files().iter().filter(|&&file| is_chosen(database.path(file)));
    for view in chosen.flat_map(|&file| database.blocks(file)).map(|&owner| database.block(owner)) {
        for spelling in database.spellings(view.owner) {
            let location = Location { file: view.file, range: spelling.range + view.chunk.start() };
            let cursor = Cursor { file: view.file, offset: location.range.start() };
            if done.contains(&location) {
                continue;
            }
            let result = prepare_rename(&database, cursor).and_then(|_| {
                done.extend(references(&database, cursor).into_iter().map(|found| found.location));
                rename(&database, cursor, "fresh")
            });
            let mut complain = |fault: &str| {
                let line = database.text(view.file)[..cursor.offset.into()].matches('\n').count() + 1;
                faults.push(format!("{}:{line}: {}: {fault}", database.module_name(view.file), spelling.name));
            };
            let edits = match result {
                Ok(edits) => edits,
                Err(refusal) if GOOD_REASONS.iter().any(|good| refusal.reason.contains(good)) => continue,
                Err(refusal) => {
                    complain(&refusal.reason);
                    continue;
                }
            };
            for is_applied in [true, false] {
                for edit in &edits {
                    let text = apply_edits(database.text(edit.file), if is_applied { &edit.edits } else { &[] });
                    copy.set_file(database.path(edit.file), database.root(edit.file), text);
                }
                if is_applied && problems(&copy, &files) != expected {
                    complain("the diagnostics change");
                }
            }
            renamed += 1;
        }
    }
    (renamed, faults)
}

#[test]
fn some_examples() {
    let chosen = ["Structures/Hierarchy.tn", "Structures/Sprites.tn", "Deployment/Schema.tn", "Readme.tn"];
    let (renamed, faults) =
        on_large_stack(|| rename_all("examples", |path| chosen.iter().any(|end| path.ends_with(end))));
    assert!(renamed > 70 && faults.is_empty(), "{renamed} renamed, but: {faults:#?}");
}

#[test]
#[ignore = "takes minutes"]
fn all_examples() {
    let (renamed, faults) = on_large_stack(|| rename_all("examples", |_| true));
    assert!(renamed > 1000 && faults.is_empty(), "{renamed} renamed, but: {faults:#?}");
}
