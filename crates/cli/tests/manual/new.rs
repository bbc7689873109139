//! `tenon new`.

use std::fs;

use crate::support::Folder;

fn entries(folder: &Folder) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(folder.path()).unwrap().map(name).collect();
    names.sort();
    names
}

/// Also that the folder is left as it was.
fn assert_refused(folder: &Folder, name: &str, reason: &str) {
    let before = entries(folder);
    let run = folder.run(&["new", "--", name]);
    assert!(run.status == Some(2) && run.output.is_empty() && run.errors.contains(reason), "{name:?}: {run:?}");
    assert_eq!(entries(folder), before);
}

#[test]
fn the_project_checks_is_formatted_and_runs() {
    let folder = Folder::with(&[]);
    assert!(folder.run(&["new", "my trip"]).output.contains("    cd 'my trip'\n"));
    assert_eq!(folder.run(&["check", "--safe", "my trip"]).output, "Checked 1 file: no errors.\n");
    assert_eq!(folder.run(&["fmt", "--check", "my trip"]).status, Some(0));
    assert_eq!(folder.run(&["run", "my trip/Main.tn"]).output, "2 seats left to Lisbon\n");
}

#[test]
fn a_folder_that_exists_keeps_its_files() {
    let folder = Folder::with(&[("Notes.txt", "mine")]);
    let run = folder.run(&["new", "."]);
    assert!(run.status == Some(0) && !run.output.contains("cd "), "{run:?}");
    assert_eq!(entries(&folder), ["Main.tn", "Notes.txt", "tenon.toml"]);
}

#[test]
fn a_file_in_the_way_stops_everything() {
    for (file, name) in [("Main.tn", "."), ("tenon.toml", "."), ("taken", "taken")] {
        let folder = Folder::with(&[(file, "mine")]);
        assert_refused(&folder, name, &format!("{file}`: it already exists"));
        assert_eq!(fs::read_to_string(folder.path().join(file)).unwrap(), "mine");
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_written_through_a_link() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink("Elsewhere.tn", folder.path().join("Main.tn")).unwrap();
    assert_refused(&folder, ".", "already exists");
}

#[test]
fn bad_names_and_places_are_refused() {
    let folder = Folder::with(&[("file", "")]);
    assert_refused(&folder, "", "needs a name");
    assert_refused(&folder, "-x", "read as an option");
    assert_refused(&folder, "two\nlines", "`two\\nlines` holds a control character");
    assert_refused(&folder, "a\u{202e}b", "holds a control character");
    assert_refused(&folder, "absent/project", "there is no folder `absent`");
    assert_refused(&folder, "file/project", "cannot create `file/project`");
    assert_refused(&folder, &"long".repeat(100), "cannot create");
}
