//! Buffers over the disk, and changes on it.

use serde_json::json;

use crate::client::{Change, Client};
use crate::project::Project;

const MAIN: &str = "import Shapes\ndef a : Int = size\n";
const RIGHT: &str = "def size = 1";
const WRONG: &str = "def size = \"one\"";

#[test]
fn watchers_are_registered_only_where_supported() {
    let mut client = Client::start();
    let request = client.wait_for(|message| message["method"] == "client/registerCapability");
    let registration = &request["params"]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    let watchers =
        ["**/*.tn", "**/tenon.toml", "**/.gitignore", "**/.ignore"].map(|glob| json!({ "globPattern": glob }));
    assert_eq!(registration["registerOptions"]["watchers"], json!(watchers));

    let mut client = Client::start_with(json!({}));
    client.open("untitled:1", "");
    client.shows("untitled:1", 1, &[]);
    client.finish();
    assert!(client.received.iter().all(|message| message["method"] != "client/registerCapability"));
}

#[test]
fn a_buffer_overrides_the_disk_for_importers_until_it_is_closed() {
    let project = Project::new(&[("Shapes.tn", RIGHT), ("Main.tn", "never read")]);
    let (main, shapes, mut client) = (project.uri("Main.tn"), project.uri("Shapes.tn"), Client::start());
    client.open(&main, MAIN);
    client.shows(&main, 1, &[]);

    client.open(&shapes, RIGHT);
    client.replace(&shapes, 2, WRONG);
    client.shows(&main, 1, &["type-mismatch"]);

    project.write("Shapes.tn", "def size = 22");
    client.watched(&shapes, Change::Changed);
    assert!(client.hover(&main, (1, 14)).contains("size : String"));

    client.close(&shapes);
    client.shows(&main, 1, &[]);
}

#[test]
fn a_buffer_that_was_never_saved_can_be_imported() {
    let project = Project::new(&[]);
    let (main, shapes, mut client) = (project.uri("Main.tn"), project.uri("Shapes.tn"), Client::start());
    client.open(&main, MAIN);
    client.shows(&main, 1, &["import-not-found"]);
    client.open(&shapes, RIGHT);
    client.shows(&main, 1, &[]);
    client.close(&shapes);
    client.shows(&main, 1, &["import-not-found"]);
}

#[test]
fn diagnostics_follow_a_file_that_is_created_changed_and_deleted() {
    let project = Project::new(&[]);
    let (main, shapes, mut client) = (project.uri("Main.tn"), project.uri("Shapes.tn"), Client::start());
    client.open(&main, MAIN);
    client.shows(&main, 1, &["import-not-found"]);

    project.write("Shapes.tn", WRONG);
    client.watched(&shapes, Change::Created);
    client.shows(&main, 1, &["type-mismatch"]);

    project.write("Shapes.tn", RIGHT);
    client.watched(&shapes, Change::Changed);
    client.shows(&main, 1, &[]);

    project.remove("Shapes.tn");
    client.watched(&shapes, Change::Deleted);
    client.shows(&main, 1, &["import-not-found"]);
}

#[test]
fn a_change_reaches_through_a_chain_of_imports() {
    let project = Project::new(&[("Shapes.tn", "import Deep.Base\ndef size = base"), ("Deep/Base.tn", "def base = 1")]);
    let (main, mut client) = (project.uri("Main.tn"), Client::start());
    client.open(&main, MAIN);
    client.shows(&main, 1, &[]);
    project.write("Deep/Base.tn", "def base = \"\"");
    client.watched(&project.uri("Deep/Base.tn"), Change::Changed);
    client.shows(&main, 1, &["type-mismatch"]);
}

#[test]
fn diagnostics_follow_the_marker_of_the_root() {
    let project = Project::new(&[("Shapes.tn", RIGHT), ("inner/Shapes.tn", WRONG)]);
    let (main, marker, mut client) = (project.uri("inner/Main.tn"), project.uri("tenon.toml"), Client::start());
    client.open(&main, MAIN);
    client.shows(&main, 1, &["type-mismatch"]);

    project.write("tenon.toml", "");
    client.watched(&marker, Change::Created);
    client.shows(&main, 1, &[]);

    project.remove("tenon.toml");
    client.watched(&marker, Change::Deleted);
    client.shows(&main, 1, &["type-mismatch"]);
}

#[test]
fn a_client_with_no_watcher_sees_the_disk_at_an_edit_a_save_or_an_open() {
    let project = Project::new(&[("Shapes.tn", RIGHT)]);
    let (main, mut client) = (project.uri("Main.tn"), Client::start_with(json!({})));
    client.open(&main, MAIN);
    client.shows(&main, 1, &[]);

    project.write("Shapes.tn", WRONG);
    client.edit(&main, 2, (2, 0), (2, 0), "\n");
    client.shows(&main, 2, &["type-mismatch"]);

    project.remove("Shapes.tn");
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": main } }));
    client.shows(&main, 2, &["import-not-found"]);

    project.write("Shapes.tn", RIGHT);
    client.open("untitled:1", "");
    client.shows(&main, 2, &[]);
}

#[test]
fn a_change_that_keeps_the_length_and_the_time_is_seen_when_it_is_reported() {
    let project = Project::new(&[("Shapes.tn", "def size = 11")]);
    let (main, mut client) = (project.uri("Main.tn"), Client::start());
    let file = std::fs::File::options().write(true).open(project.path("Shapes.tn")).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    client.open(&main, MAIN);
    client.shows(&main, 1, &[]);

    project.write("Shapes.tn", "def size = \"\"");
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    client.watched(&project.uri("Shapes.tn"), Change::Changed);
    client.shows(&main, 1, &["type-mismatch"]);
}

#[test]
fn an_import_may_be_in_utf16() {
    let project = Project::new(&[]);
    project.write("Shapes.tn", "\u{FEFF}def size = 1".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let (main, mut client) = (project.uri("Main.tn"), Client::start());
    client.open(&main, MAIN);
    assert!(client.hover(&main, (1, 14)).contains("size : Int"));
}
