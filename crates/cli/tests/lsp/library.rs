//! The read-only copies of `Std`, once a client has opened them.

use std::fs;

use serde_json::{Value, json};
use url::Url;

use crate::client::range;
use crate::editor::{Editor, each, items};

/// Follows `print` into `Std.Io`, and gives that file's URI and text, and a place on the `Io` in the type of `print`.
fn follow(editor: &mut Editor) -> (String, String, Value) {
    let target = editor.ask("textDocument/definition")[0].clone();
    let uri = target["targetUri"].as_str().unwrap().to_owned();
    let text = fs::read_to_string(Url::parse(&uri).unwrap().to_file_path().unwrap()).unwrap();
    let line = target["targetRange"]["start"]["line"].as_u64().unwrap() as usize;
    let position = json!({ "line": line, "character": text.lines().nth(line).unwrap().find("Io E").unwrap() });
    (uri, text, position)
}

fn start() -> Editor {
    Editor::rich("import Std.Io\ndef main : Io {} {} = $0print \"hi\"", &[])
}

fn assert_proposes_no_edit(editor: &mut Editor, uri: &str, position: &Value) {
    let parameters = json!({
        "textDocument": { "uri": uri },
        "position": position,
        "range": range((0, 0), (999, 0)),
        "newName": "Other",
        "options": { "tabSize": 2, "insertSpaces": true },
        "context": { "diagnostics": [], "triggerKind": 1 },
    });
    let mut ask = |method: &str| editor.client.request(&format!("textDocument/{method}"), parameters.clone());
    for method in ["prepareRename", "rename"] {
        assert_eq!(ask(method)["error"]["code"], -32803, "{method}");
    }
    for method in ["formatting", "rangeFormatting", "completion"] {
        assert_eq!(ask(method).get("result"), Some(&Value::Null), "{method}");
    }
    assert_eq!(ask("codeAction")["result"], json!([]));
}

#[test]
fn a_copy_is_the_built_in_file_however_the_client_spells_it() {
    type Spelling = fn(&str, &str) -> (String, String);
    let spellings: [Spelling; 3] = [
        |uri, text| (uri.into(), text.into()),
        |uri, text| (uri.into(), text.trim_end().replace('\n', "\r\n")),
        |uri, text| (uri.replace("/library/", "/elsewhere/library/"), format!("{text}\n")),
    ];
    for spell in spellings {
        let mut editor = start();
        let (uri, text, position) = follow(&mut editor);
        let (uri, text) = spell(&uri, &text);
        editor.client.open(&uri, &text);
        editor.client.shows(&uri, 1, &[]);

        let inside = json!({ "textDocument": { "uri": uri }, "position": position });
        let mut ask = |method: &str| editor.ask_with(&format!("textDocument/{method}"), inside.clone());
        assert!(ask("hover").to_string().contains("Io : Set -> Set -> Set"));
        assert_eq!(ask("definition")[0]["targetUri"], uri);
        assert!(each(&ask("documentSymbol"), "name").contains(&"print"));
        assert!(items(&ask("semanticTokens/full")["data"]).count() > 100);
        assert!(items(&ask("documentHighlight")).count() > 10);
        let mut parameters = inside.clone();
        parameters["context"] = json!({ "includeDeclaration": false });
        assert!(each(&editor.ask_with("textDocument/references", parameters), "uri").contains(&&*editor.uri));
        assert_proposes_no_edit(&mut editor, &uri, &position);
    }
}

#[test]
fn a_copy_with_another_text_is_neither_checked_nor_edited() {
    let mut editor = start();
    let (uri, text, position) = follow(&mut editor);
    editor.client.open(&uri, &format!("{text}def   stray = widht (\ndef untyped = 1"));
    editor.client.shows(&uri, 1, &[]);
    assert_proposes_no_edit(&mut editor, &uri, &position);
    editor.shows(&[]);
}

#[test]
fn copies_are_no_part_of_a_workspace_that_holds_them() {
    let mut editor = start();
    follow(&mut editor);
    let cache = json!({ "uri": Url::from_file_path(editor.client.cache()).unwrap().as_str(), "name": "cache" });
    editor
        .client
        .notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": [cache], "removed": [] } }));
    assert_eq!(each(&editor.ask_with("workspace/symbol", json!({ "query": "newBuffer" })), "name"), ["newBuffer"]);
}
