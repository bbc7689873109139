//! Rename, moved files, code actions and formatting. Each edit is applied.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, place, range};
use crate::editor::{Editor, items};
use crate::project::Project;

const BOX: &str = "type Box = { 𝕩 : Int, $0size : Int }\n";
const USER: [(&str, &str); 1] = [("User.tn", "import Main\ndef 𝕗 (size : Int) : Box = { 𝕩 = 1, size }\n")];

fn rename(editor: &mut Editor, name: &str) -> Value {
    editor.client.request("textDocument/rename", editor.parameters(json!({ "newName": name })))
}

#[test]
fn a_rename_changes_open_and_closed_files_in_the_form_that_the_client_takes() {
    for (mut editor, form) in [(Editor::rich(BOX, &USER), "documentChanges"), (Editor::plain(BOX, &USER), "changes")] {
        editor.set_text(&format!("{}-- edited\n", editor.text));
        let prepared = editor.ask("textDocument/prepareRename");
        assert_eq!((editor.at(&prepared["range"]), &prepared["placeholder"]), ("size", &json!("size")));
        let edit = &rename(&mut editor, "width")["result"];
        assert_eq!(Vec::from_iter(edit.as_object().unwrap().keys()), [form]);
        editor.apply(edit);
        assert_eq!(editor.text, "type Box = { 𝕩 : Int, width : Int }\n-- edited\n");
        assert_eq!(editor.read("User.tn"), "import Main\ndef 𝕗 (size : Int) : Box = { 𝕩 = 1, width = size }\n");
    }
}

#[test]
fn a_refused_rename_says_why() {
    let mut editor = Editor::rich(BOX, &[]);
    let error = &rename(&mut editor, "𝕩")["error"];
    assert_eq!(error["code"], -32803);
    assert!(error["message"].as_str().unwrap().contains('𝕩'), "{error}");
    assert_eq!(
        editor.client.request("textDocument/prepareRename", place(&editor.uri, (0, 1)))["error"]["code"],
        -32803
    );
}

#[test]
fn a_rename_sees_the_disk_as_it_is_even_if_nobody_said_so() {
    let mut editor = Editor::plain("def $0size = 1", &[("Old.tn", "import Main\ndef a = size + b"), ("Gone.tn", "")]);
    editor.client.shows(&editor.project.uri("Old.tn"), None, &["unknown-name"]);
    editor.project.write("Old.tn", "import Main\n\ndef a = 1 + size");
    editor.project.write("deep/New.tn", "import Main (size)");
    editor.project.remove("Gone.tn");
    let edit = &rename(&mut editor, "width")["result"];
    editor.apply(edit);
    assert_eq!(editor.read("Old.tn"), "import Main\n\ndef a = 1 + width");
    assert_eq!(editor.read("deep/New.tn"), "import Main (width)");
}

#[cfg(unix)]
#[test]
fn a_file_with_two_paths_is_edited_once() {
    let mut editor = Editor::plain("def $0size = 1", &[("User.tn", "import Main\ndef a = size")]);
    std::os::unix::fs::symlink("User.tn", editor.project.path("Link.tn")).unwrap();
    let edit = &rename(&mut editor, "width")["result"];
    editor.apply(edit);
    assert_eq!(editor.read("User.tn"), "import Main\ndef a = width");
}

#[test]
fn a_rename_outside_the_workspace_covers_the_root() {
    let project = Project::new(&[("tenon.toml", ""), ("far/User.tn", "import src.Main\ndef a = size")]);
    let (main, mut client) = (project.uri("src/Main.tn"), Client::start_with(json!({})));
    client.open(&main, "def size = 1");
    let mut parameters = place(&main, (0, 4));
    parameters["newName"] = json!("width");
    let changes = &client.result("textDocument/rename", parameters)["changes"];
    assert_eq!(changes[project.uri("far/User.tn")], json!([{ "range": range((1, 8), (1, 12)), "newText": "width" }]));
}

#[test]
fn moving_a_file_or_a_folder_mends_the_imports() {
    let moves = [("Geo/Shapes.tn", "Forms.tn", "import Forms\n"), ("Geo", "Plane", "import Plane.Shapes\n")];
    for (from, to, import) in moves {
        let files = [("Geo/Shapes.tn", "def size = 1"), ("Closed.tn", "import Geo.Shapes\n")];
        let mut editor = Editor::rich("import Geo.Shapes\ndef a = size", &files);
        let moved = json!({ "files": [{ "oldUri": editor.project.uri(from), "newUri": editor.project.uri(to) }] });
        let edit = editor.client.result("workspace/willRenameFiles", moved.clone());
        fs::rename(editor.project.path(from), editor.project.path(to)).unwrap();
        editor.apply(&edit);
        editor.client.notify("workspace/didRenameFiles", moved);
        assert_eq!([&editor.text, &editor.read("Closed.tn")], [&format!("{import}def a = size"), import]);
        editor.shows(&[]);
    }
}

#[test]
fn moving_anything_else_changes_nothing() {
    let mut editor = Editor::rich("", &[("notes/a.txt", "")]);
    let files = json!([
        { "oldUri": editor.project.uri("notes"), "newUri": editor.project.uri("more") },
        { "oldUri": "no uri", "newUri": "untitled:1" },
    ]);
    assert_eq!(editor.client.result("workspace/willRenameFiles", json!({ "files": files })), Value::Null);
}

const MISSPELT: &str = "def width = 1\ndef 𝔸 : Int = $0widht";

fn actions(editor: &mut Editor, diagnostics: &[Value], only: Value) -> Value {
    editor.ask_with("textDocument/codeAction", json!({ "context": { "diagnostics": diagnostics, "only": only } }))
}

#[test]
fn a_quick_fix_names_its_diagnostic_and_mends_it() {
    let mut editor = Editor::rich(MISSPELT, &[]);
    let shown = editor.shows(&["unknown-name"]);
    let fix = &actions(&mut editor, &shown, Value::Null)[0];
    assert_eq!(
        [&fix["kind"], &fix["isPreferred"], &fix["diagnostics"]],
        [&json!("quickfix"), &json!(true), &json!(shown)]
    );
    editor.apply(&fix["edit"]);
    assert!(editor.text.ends_with("𝔸 : Int = width"));
    editor.shows(&[]);
}

#[test]
fn only_the_kinds_that_were_asked_for_are_sent() {
    let mut editor = Editor::rich("def $0𝔸 = 1", &[]);
    for only in ["quickfix", "source", "refactor.re", "refactor.rewrite.more"] {
        assert_eq!(actions(&mut editor, &[], json!([only])), json!([]), "{only}");
    }
    let found = actions(&mut editor, &[], json!(["refactor"]));
    assert_eq!(found[0]["kind"], "refactor.rewrite");
    editor.apply(&found[0]["edit"]);
    assert_eq!(editor.text, "def 𝔸 : Int = 1");
}

#[test]
fn a_client_with_no_literals_gets_a_command_if_it_can_apply_edits() {
    assert_eq!(actions(&mut Editor::plain(MISSPELT, &[]), &[], Value::Null), json!([]));

    let mut editor = Editor::new(json!({ "workspace": { "applyEdit": true } }), MISSPELT, &[]);
    let command = actions(&mut editor, &[], Value::Null)[0].clone();
    assert!(items(&editor.offered["executeCommandProvider"]["commands"]).eq([&command["command"]]));
    editor.client.result("workspace/executeCommand", command);
    let request = editor.client.grant("workspace/applyEdit");
    editor.apply(&request["edit"]);
    editor.shows(&[]);
    assert_eq!(
        editor.client.request("workspace/executeCommand", json!({ "command": "other" }))["error"]["code"],
        -32602
    );
}

fn formatted(method: &str, text: &str) -> String {
    let mut editor = Editor::plain(text, &[]);
    let edits = editor.ask_with(method, json!({ "options": { "tabSize": 8, "insertSpaces": false } }));
    editor.apply_edits(&edits);
    editor.text
}

#[test]
fn formatting_keeps_the_line_ends_and_a_byte_order_mark() {
    let (before, after) = ("def  𝔸={ x=\"𝕩\" }\ndef b=  1\n", "def 𝔸 = { x = \"𝕩\" }\ndef b = 1\n");
    assert_eq!(formatted("textDocument/formatting", before), after);
    let dressed = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    assert_eq!(formatted("textDocument/formatting", &dressed(before)), dressed(after));
}

#[test]
fn a_range_formats_only_its_declarations() {
    let text = "\u{FEFF}def  a=1\ndef 𝔸$0=  2\ndef  c=3\n";
    assert_eq!(formatted("textDocument/rangeFormatting", text), "\u{FEFF}def  a=1\ndef 𝔸 = 2\ndef  c=3\n");
}
