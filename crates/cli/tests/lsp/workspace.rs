//! The files that are not open: finding them, checking them, and following them on the disk.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Change, Client, range, rich_capabilities};
use crate::editor::{Editor, each};
use crate::project::{BUFFER, ENDLESS_PREAMBLE, Project, endless};

const BROKEN: &str = "def a = b";
const UNKNOWN: &[&str] = &["unknown-name"];

fn folder(project: &Project) -> Value {
    json!({ "uri": project.uri(""), "name": "folder" })
}

fn start(projects: &[&Project], options: Value) -> Client {
    let (mut client, folders) = (Client::spawn(), Value::from_iter(projects.iter().copied().map(folder)));
    let capabilities = rich_capabilities();
    client.initialize_with(
        json!({ "capabilities": capabilities, "workspaceFolders": folders, "initializationOptions": options }),
    );
    client
}

/// The names that the project declares, in order.
fn declared(client: &mut Client) -> Vec<String> {
    let found = client.result("workspace/symbol", json!({ "query": "" }));
    let mut names: Vec<String> = each(&found, "name").into_iter().map(String::from).collect();
    names.sort();
    names
}

#[test]
fn files_are_checked_unless_they_are_hidden_or_ignored() {
    let skipped = [".cache/A.tn", "build/A.tn", "Draft.tn", "notes.txt"];
    let project = Project::new(&[(".gitignore", "build/"), (".ignore", "Draft.tn"), ("Fine.tn", "def fine = 1")]);
    skipped.iter().chain(&["deep/er/Z.tn"]).for_each(|name| project.write(name, BROKEN));
    let mut client = start(&[&project], Value::Null);
    client.shows(&project.uri("deep/er/Z.tn"), None, UNKNOWN);
    assert_eq!(declared(&mut client), ["a", "fine"]);
    client.finish();
    assert_eq!(client.count("textDocument/publishDiagnostics"), 1);
    assert_eq!(client.count("window/showMessage"), 0);
}

#[test]
fn an_unsaved_edit_reaches_the_closed_files_that_import_it() {
    let files = [("User.tn", "import Main\ndef a : Int = size"), ("Other.tn", BROKEN)];
    let mut editor = Editor::rich("def size = 1", &files);
    let [user, other] = files.map(|(name, _)| editor.project.uri(name));
    editor.client.shows(&other, None, UNKNOWN);
    for _ in 0..2 {
        editor.set_text("def size = \"one\"");
        editor.client.shows(&user, None, &["type-mismatch"]);
        editor.set_text("def size = 1");
        editor.client.shows(&user, None, &[]);
    }
    assert_eq!(editor.client.publications(&other).count(), 1);
}

#[test]
fn diagnostics_follow_files_that_come_change_and_go() {
    let project = Project::new(&[("User.tn", "import New")]);
    let (user, new, mut client) = (project.uri("User.tn"), project.uri("New.tn"), start(&[&project], Value::Null));
    client.shows(&user, None, &["import-not-found"]);

    project.write("New.tn", BROKEN);
    client.watched(&new, Change::Created);
    client.shows(&new, None, UNKNOWN);
    client.shows(&user, None, &[]);

    project.write("New.tn", b"def a = \xff");
    client.watched(&new, Change::Changed);
    client.shows(&new, None, &["encoding"]);

    project.remove("New.tn");
    client.watched(&new, Change::Deleted);
    client.shows(&new, None, &[]);
    client.shows(&user, None, &["import-not-found"]);

    project.write(".gitignore", "User.tn");
    client.watched(&project.uri(".gitignore"), Change::Created);
    client.shows(&user, None, &[]);
}

#[test]
fn a_folder_that_is_moved_takes_its_diagnostics_along() {
    let project = Project::new(&[("old/A.tn", BROKEN)]);
    let mut client = start(&[&project], Value::Null);
    client.shows(&project.uri("old/A.tn"), None, UNKNOWN);
    fs::rename(project.path("old"), project.path("new")).unwrap();
    let files = json!([{ "oldUri": project.uri("old"), "newUri": project.uri("new") }]);
    client.notify("workspace/didRenameFiles", json!({ "files": files }));
    client.shows(&project.uri("new/A.tn"), None, UNKNOWN);
    client.shows(&project.uri("old/A.tn"), None, &[]);
}

#[test]
fn with_no_watcher_a_save_finds_new_and_changed_files() {
    let mut editor = Editor::plain("", &[("Old.tn", BROKEN)]);
    editor.client.shows(&editor.project.uri("Old.tn"), None, UNKNOWN);
    editor.project.write("Old.tn", "def a = 1");
    editor.project.write("New.tn", BROKEN);
    editor.client.notify("textDocument/didSave", editor.parameters(json!({})));
    editor.client.shows(&editor.project.uri("New.tn"), None, UNKNOWN);
    editor.client.shows(&editor.project.uri("Old.tn"), None, &[]);
}

#[test]
fn a_new_import_is_never_of_a_stale_copy() {
    let mut editor = Editor::plain("", &[("Shapes.tn", "def size = b")]);
    editor.client.shows(&editor.project.uri("Shapes.tn"), None, UNKNOWN);
    editor.project.write("Shapes.tn", "def size = \"new\"");
    editor.set_text("import Shapes\ndef a : Int = size");
    editor.shows(&["type-mismatch"]);
}

#[test]
fn closing_goes_back_to_what_is_on_the_disk() {
    let project = Project::new(&[("A.tn", BROKEN)]);
    let (uri, mut client) = (project.uri("A.tn"), start(&[&project], Value::Null));
    client.open(&uri, "def a : Int = \"\"");
    client.shows(&uri, 1, &["type-mismatch"]);
    client.close(&uri);
    client.shows(&uri, None, UNKNOWN);

    client.open(&uri, BROKEN);
    client.shows(&uri, 1, UNKNOWN);
    let count = client.publications(&uri).count();
    client.close(&uri);
    project.write("Z.tn", BROKEN);
    client.watched(&project.uri("Z.tn"), Change::Created);
    client.shows(&project.uri("Z.tn"), None, UNKNOWN);
    assert_eq!(client.publications(&uri).count(), count);
}

#[test]
fn a_file_is_shown_under_one_spelling_at_a_time() {
    let project = Project::new(&[("A.tn", BROKEN)]);
    let (uri, mut client) = (project.uri("A.tn"), start(&[&project], Value::Null));
    client.shows(&uri, None, UNKNOWN);
    let encoded = uri.replace("A.tn", "%41.tn");
    client.open(&encoded, BROKEN);
    client.shows(&encoded, 1, UNKNOWN);
    client.shows(&uri, None, &[]);
}

#[test]
fn folders_come_and_go_and_each_root_has_its_own_modules() {
    let user = "import Base\ndef a : Int = base";
    let first = Project::new(&[("tenon.toml", ""), ("Base.tn", "def base = \"\""), ("src/User.tn", user)]);
    let second = Project::new(&[("in/tenon.toml", ""), ("in/Base.tn", "def base = 1"), ("in/src/User.tn", user)]);
    second.write("out/User.tn", user);
    let mut client = start(&[&first], Value::Null);
    client.shows(&first.uri("src/User.tn"), None, &["type-mismatch"]);

    let event = json!({ "added": [folder(&second)], "removed": [folder(&first)] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    client.shows(&first.uri("src/User.tn"), None, &[]);
    client.shows(&second.uri("out/User.tn"), None, &["import-not-found"]);
    assert_eq!(declared(&mut client), ["a", "a", "base"]);
    assert_eq!(client.publications(&second.uri("in/src/User.tn")).count(), 0);

    second.remove("in/tenon.toml");
    client.watched(&second.uri("in/tenon.toml"), Change::Deleted);
    client.shows(&second.uri("in/src/User.tn"), None, &["import-not-found"]);
}

#[test]
fn the_setting_turns_the_checks_off_but_not_the_search() {
    let project = Project::new(&[("A.tn", BROKEN)]);
    let (uri, mut client) = (project.uri("A.tn"), start(&[&project], json!({ "diagnostics": { "project": false } })));
    assert_eq!(declared(&mut client), ["a"]);
    client.open(BUFFER, "");
    client.shows(BUFFER, 1, &[]);
    assert_eq!(client.publications(&uri).count(), 0);

    client.configure(json!({ "diagnostics": { "project": "ill-typed" } }));
    client.shows(&uri, None, UNKNOWN);
    client.configure(json!({ "tenon": { "diagnostics": { "project": false } } }));
    client.shows(&uri, None, &[]);
}

#[test]
fn a_file_outside_the_workspace_brings_its_root_or_else_its_neighbours() {
    let rooted = Project::new(&[("tenon.toml", ""), ("far/Away.tn", "def far = 1")]);
    let loose = Project::new(&[("Beside.tn", "def beside = 1"), ("below/Other.tn", "def below = 1")]);
    let mut client = start(&[], Value::Null);
    client.open(&rooted.uri("src/Main.tn"), "");
    client.open(&loose.uri("Main.tn"), "");
    assert_eq!(declared(&mut client), ["beside", "far"]);
    client.close(&rooted.uri("src/Main.tn"));
    assert_eq!(declared(&mut client), ["beside"]);
}

#[test]
fn a_slow_file_holds_nothing_up_and_its_progress_is_shown() {
    let slow = format!("{ENDLESS_PREAMBLE}{}", endless());
    let mut editor = Editor::rich("def $0fine = 1", &[("Slow.tn", &slow), ("Tail.tn", BROKEN)]);
    editor.client.shows(&editor.project.uri("Tail.tn"), None, UNKNOWN);
    let token = editor.client.grant("window/workDoneProgress/create")["token"].clone();
    let is_step = |kind: &'static str| {
        let token = token.clone();
        move |message: &Value| message["params"]["token"] == token && message["params"]["value"]["kind"] == kind
    };
    assert_eq!(editor.client.wait_for(is_step("begin"))["method"], "$/progress");
    assert!(editor.ask("textDocument/hover").to_string().contains("fine : Int"));
    editor.set_text(BROKEN);
    editor.shows(UNKNOWN);
    editor.client.wait_for(is_step("end"));
    editor.client.finish();
}

#[test]
fn a_request_that_never_ends_keeps_no_other_from_the_project() {
    let mut editor = Editor::rich(&format!("{ENDLESS_PREAMBLE}{}", endless()), &[("Far.tn", "def far = 1")]);
    let hints = editor.parameters(json!({ "range": range((0, 0), (9, 0)) }));
    let endless = editor.client.send("textDocument/inlayHint", hints);
    assert_eq!(declared(&mut editor.client), ["both", "far"]);
    editor.set_text("");
    assert_eq!(editor.client.reply(&endless)["error"]["code"], -32801);
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_multiply_lead_to_each_file_once() {
    use std::os::unix::fs::symlink;
    let project = Project::new(&[("level40/A.tn", BROKEN)]);
    for level in 0..40 {
        fs::create_dir(project.path(&format!("level{level}"))).unwrap();
        for name in ["left", "right"] {
            symlink(format!("../level{}", level + 1), project.path(&format!("level{level}/{name}"))).unwrap();
        }
    }
    symlink("..", project.path("level40/up")).unwrap();
    symlink("Loop.tn", project.path("Loop.tn")).unwrap();
    let mut client = start(&[&project], Value::Null);
    client.shows(&project.uri("level40/A.tn"), None, UNKNOWN);
    assert_eq!(declared(&mut client), ["a"]);
}

const REFRESHES: [&str; 3] =
    ["workspace/semanticTokens/refresh", "workspace/inlayHint/refresh", "workspace/codeLens/refresh"];

/// Does `change` to an editor whose document imports `Shapes`, and which has been told to refresh nothing so far.
fn refreshes_after(capabilities: Value, change: fn(&mut Editor)) -> Editor {
    let files = [("Shapes.tn", "def size = 1"), ("User.tn", "import Main\ndef a : Int = own")];
    let mut editor = Editor::new(capabilities, "import Shapes\ndef own = 1", &files);
    editor.set_text("import Shapes\ndef own = \"\"");
    editor.client.shows(&editor.project.uri("User.tn"), None, &["type-mismatch"]);
    assert_eq!(REFRESHES.map(|method| editor.client.count(method)), [0; 3]);
    change(&mut editor);
    editor
}

#[test]
fn the_client_is_told_to_refresh_after_an_import_or_a_setting_changes() {
    let changes: [fn(&mut Editor); 3] = [
        |editor| editor.client.open(&editor.project.uri("Shapes.tn"), "def size = true"),
        |editor| editor.client.configure(json!({ "inlayHints.types": false })),
        |editor| {
            editor.project.write("Shapes.tn", "def size = true");
            editor.client.watched(&editor.project.uri("Shapes.tn"), Change::Changed);
        },
    ];
    for change in changes {
        let mut editor = refreshes_after(rich_capabilities(), change);
        REFRESHES.iter().for_each(|method| drop(editor.client.grant(method)));
    }
    let mut editor = refreshes_after(json!({ "workspace": { "inlayHint": { "refreshSupport": true } } }), changes[0]);
    editor.client.grant(REFRESHES[1]);
    editor.client.finish();
    assert_eq!(REFRESHES.map(|method| editor.client.count(method)), [0, 1, 0]);
}
