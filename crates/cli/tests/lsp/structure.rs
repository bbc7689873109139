//! Symbols, folding, selection ranges and the Run lens.

use serde_json::{Value, json};

use crate::client::range;
use crate::editor::{Editor, each, items};
use crate::project::{ENDLESS_PREAMBLE, endless};

const TYPES: &str = "type 𝔸 = { 𝕩 : Int, $0size : Int }\ntype Mode = variant { on }\n";

#[test]
fn the_outline_is_a_tree_where_the_client_takes_one() {
    let mut editor = Editor::rich(TYPES, &[]);
    let outline = editor.ask("textDocument/documentSymbol");
    assert_eq!(each(&outline, "name"), ["𝔸", "Mode"]);
    assert_eq!([&outline[0]["kind"], &outline[1]["children"][0]["kind"]], [23, 22]);
    let size = &outline[0]["children"][1];
    assert_eq!([editor.at(&size["range"]), editor.at(&size["selectionRange"])], ["size : Int", "size"]);
    assert_eq!(size["detail"], "Int");
}

#[test]
fn the_outline_is_a_list_of_the_basic_kinds_elsewhere() {
    let mut editor = Editor::plain(TYPES, &[]);
    let outline = editor.ask("textDocument/documentSymbol");
    assert_eq!(each(&outline, "name"), ["𝔸", "𝕩", "size", "Mode", "'on"]);
    assert!(items(&outline).all(|symbol| symbol["kind"].as_u64().unwrap() <= 18));
    assert_eq!(outline[2]["containerName"], "𝔸");
    assert_eq!(editor.describe(&outline[2]["location"]), "Main.tn:0 size : Int");
}

#[test]
fn the_search_sees_buffers_and_files_that_nothing_imports() {
    let files = [("Far/Away.tn", "\ntype Box = { 𝕪 : Int, sizes : Int }"), ("Main.tn", "def sizeOnDisk = 1")];
    for (mut editor, record) in [(Editor::rich(TYPES, &files), 23), (Editor::plain(TYPES, &files), 5)] {
        let found = editor.client.result("workspace/symbol", json!({ "query": "size" }));
        let is_own = |symbol: &&Value| !symbol["location"]["uri"].as_str().unwrap().contains("/Std/");
        let found: Value = items(&found).filter(is_own).cloned().collect();
        let places: Vec<_> = items(&found).map(|symbol| editor.describe(&symbol["location"])).collect();
        assert_eq!(places, ["Main.tn:0 size", "Far/Away.tn:1 sizes"]);
        assert_eq!(each(&found, "containerName"), ["𝔸", "Box"]);
        assert_eq!(editor.client.result("workspace/symbol", json!({ "query": "box" }))[0]["kind"], record);
    }
}

const FOLDED: &str = "import A\nimport B\n-- one\n-- two\ndef 𝔸 = {\n  x = [1,\n    2],\n  y = 3,\n}\n";

fn folds(capabilities: Value) -> Value {
    let mut editor = Editor::new(json!({ "textDocument": { "foldingRange": capabilities } }), FOLDED, &[]);
    editor.ask("textDocument/foldingRange")
}

#[test]
fn folds_of_whole_lines_leave_the_closing_bracket_in_view() {
    let expected = json!([
        { "startLine": 0, "endLine": 1, "kind": "imports" },
        { "startLine": 2, "endLine": 3, "kind": "comment" },
        { "startLine": 4, "endLine": 7 },
    ]);
    assert_eq!(folds(json!({ "lineFoldingOnly": true })), expected);
}

#[test]
fn folds_keep_to_the_limit_and_the_kinds_of_the_client() {
    assert_eq!(items(&folds(json!({}))).count(), 4);
    let longest = json!([{ "startLine": 4, "startCharacter": 10, "endLine": 8, "endCharacter": 0 }]);
    assert_eq!(folds(json!({ "rangeLimit": 1 })), longest);
    let only_comments = folds(json!({ "foldingRangeKind": { "valueSet": ["comment"] } }));
    assert_eq!((only_comments[0].get("kind"), &only_comments[1]["kind"]), (None, &json!("comment")));
}

fn steps(editor: &Editor, innermost: &Value) -> Vec<String> {
    let chain = std::iter::successors(Some(innermost), |step| step.get("parent"));
    chain.map(|step| editor.at(&step["range"]).to_owned()).collect()
}

#[test]
fn each_position_has_its_own_selection() {
    let mut editor = Editor::plain("def 𝔸 = abs (1 + 2)\n", &[]);
    let positions = json!([{ "line": 0, "character": 18 }, { "line": 9, "character": 9 }]);
    let found = editor.ask_with("textDocument/selectionRange", json!({ "positions": positions }));
    assert_eq!(steps(&editor, &found[0])[..4], ["2", "1 + 2", "(1 + 2)", "abs (1 + 2)"]);
    assert_eq!(steps(&editor, &found[1]), [editor.text.clone()]);
}

#[test]
fn a_deep_selection_still_makes_a_reply_that_can_be_read() {
    let mut editor = Editor::plain(&format!("def a = {}1{}\n", "(".repeat(3000), ")".repeat(3000)), &[]);
    let positions = json!([{ "line": 0, "character": 3008 }]);
    let found = editor.ask_with("textDocument/selectionRange", json!({ "positions": positions }));
    let steps = steps(&editor, &found[0]);
    assert_eq!([&*steps[0], &steps[62], &steps[63]], ["1", editor.text.trim(), &editor.text]);
}

#[test]
fn the_run_lens_is_for_a_client_that_has_the_command() {
    let mut editor = Editor::rich("def a = 1\ndef main = a", &[]);
    let command = json!({ "title": "Run", "command": "tenon.run", "arguments": [editor.uri] });
    assert_eq!(editor.ask("textDocument/codeLens"), json!([{ "range": range((1, 4), (1, 8)), "command": command }]));
    assert_eq!(Editor::plain(&editor.text, &[]).ask("textDocument/codeLens"), json!([]));
}

#[test]
fn none_of_them_waits_for_the_checker() {
    let mut editor = Editor::rich(&format!("{ENDLESS_PREAMBLE}{}def main =\n  1", endless()), &[]);
    assert_eq!(each(&editor.ask("textDocument/documentSymbol"), "name"), ["both", "main"]);
    assert_eq!(editor.ask_with("workspace/symbol", json!({ "query": "main" }))[0]["name"], "main");
    assert_eq!(editor.ask("textDocument/foldingRange"), json!([{ "startLine": 3, "endLine": 4 }]));
    assert_eq!(editor.ask("textDocument/codeLens")[0]["range"]["start"]["line"], 3);
    let positions = json!({ "positions": [{ "line": 2, "character": 7 }] });
    let found = editor.ask_with("textDocument/selectionRange", positions);
    assert_eq!(editor.at(&found[0]["range"]), "both");
}
