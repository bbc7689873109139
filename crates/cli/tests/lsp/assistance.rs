//! Completion, signature help, inlay hints, semantic tokens and goals.

use serde_json::{Value, json};

use crate::client::{range, rich_capabilities};
use crate::editor::{Editor, each, items};

const SHAPES: [(&str, &str); 1] =
    [("Geo/Shapes.tn", "type Box = {\n  --- In *metres*.\n  width : Int,\n  name : String }")];
const SELECTING: &str = "import Geo.Shapes\ndef f (𝕓 : Box) : Int = 𝕓.wi$0de";

fn completion(editor: &mut Editor, label: &str) -> Value {
    let list = editor.ask("textDocument/completion");
    assert!(each(&list["items"], "sortText").is_sorted_by(|one, next| one < next));
    items(&list["items"]).find(|item| item["label"] == label).unwrap_or_else(|| panic!("no {label}: {list}")).clone()
}

#[test]
fn a_completion_uses_all_that_the_client_takes() {
    let mut editor = Editor::rich(SELECTING, &SHAPES);
    let item = completion(&mut editor, "width");
    assert_eq!([&item["detail"], &item["labelDetails"]["description"]], ["Int", "Int"]);
    assert_eq!(item["documentation"]["kind"], "markdown");
    let edit = &item["textEdit"];
    assert_eq!([editor.at(&edit["insert"]), editor.at(&edit["replace"])], ["wi", "wide"]);
    editor.apply_edits(&json!([{ "range": edit["replace"], "newText": edit["newText"] }]));
    editor.shows(&[]);
}

#[test]
fn a_completion_is_plain_elsewhere() {
    let mut editor = Editor::plain(SELECTING, &SHAPES);
    let item = completion(&mut editor, "width");
    assert_eq!((item.get("labelDetails"), item.get("preselect")), (None, None));
    assert!(item["documentation"].as_str().unwrap().contains("In *metres*."));
    editor.apply_edits(&json!([item["textEdit"]]));
    assert!(editor.text.ends_with("= 𝕓.width"));
}

#[test]
fn snippets_and_newer_kinds_go_only_to_a_client_that_knows_them() {
    let has = |editor: fn(&str, &[(&str, &str)]) -> Editor, source, wanted: fn(&Value) -> bool| {
        items(&editor(source, &[]).ask("textDocument/completion")["items"]).any(wanted)
    };
    let is_snippet = |item: &Value| item["insertTextFormat"] == 2 || item["textEdit"].to_string().contains('$');
    let is_newer = |item: &Value| item["kind"].as_u64().unwrap() > 18;
    for (editor, is_rich) in [(Editor::rich as fn(&str, &[(&str, &str)]) -> Editor, true), (Editor::plain, false)] {
        assert_eq!(has(editor, "def a = 1\n\nd$0", is_snippet), is_rich);
        assert_eq!(has(editor, "def a : N$0", is_newer), is_rich);
    }
}

#[test]
fn the_modules_to_import_are_those_on_the_disk_and_those_that_are_open() {
    let mut editor = Editor::plain("import $0", &[SHAPES[0], (".hidden/Secret.tn", "")]);
    editor.client.open(&editor.project.uri("Unsaved.tn"), "");
    let labels = each(&editor.ask("textDocument/completion")["items"], "label").join(" ");
    assert!(labels.contains("Geo") && labels.contains("Unsaved") && !labels.contains("Secret"), "{labels}");
}

const CALL: &str = "--- Picks *one*.\ndef 𝕗 (𝕩 : Int) (y : String) : Int = 𝕩\ndef a = 𝕗 1 $0";

#[test]
fn a_parameter_is_marked_in_the_agreed_unit_or_by_its_text() {
    let plain = Editor::plain(CALL, &[]).ask("textDocument/signatureHelp");
    assert_eq!(plain["activeParameter"], 1);
    assert!(plain["signatures"][0]["documentation"].as_str().unwrap().contains("Picks"));
    let [label, active] = ["/label", "/parameters/1/label"]
        .map(|pointer| plain["signatures"][0].pointer(pointer).unwrap().as_str().unwrap());
    assert!(active.contains("y : String"), "{plain}");
    let before = &label[..label.find(active).unwrap()];

    let rich = Editor::rich(CALL, &[]).ask("textDocument/signatureHelp");
    let start = before.encode_utf16().count();
    assert_eq!(rich["signatures"][0]["parameters"][1]["label"], json!([start, start + active.len()]));
    assert_eq!(rich["signatures"][0]["documentation"]["kind"], "markdown");

    let mut capabilities = rich_capabilities();
    capabilities["general"] = json!({ "positionEncodings": ["utf-8"] });
    let end_of_line = json!({ "position": { "line": 2, "character": 99 } });
    let bytes = Editor::new(capabilities, CALL, &[]).ask_with("textDocument/signatureHelp", end_of_line);
    assert_eq!(bytes["signatures"][0]["parameters"][1]["label"][0], before.len());
}

#[test]
fn inlay_hints_follow_the_settings_and_the_range() {
    let mut editor = Editor::plain("def same [A : Set] (x : A) : A = x\ndef 𝔸 = same 1\n#eval 𝔸 + 1\n", &[]);
    let mut hints = |settings: Value, first_line| {
        editor.client.configure(settings);
        editor.ask_with("textDocument/inlayHint", json!({ "range": range((first_line, 0), (9, 0)) }))
    };
    let all = hints(Value::Null, 0);
    let position = json!({ "line": 1, "character": 6 });
    assert_eq!(all[0], json!({ "position": position, "label": ": Int", "kind": 1, "paddingLeft": true }));
    assert!(each(&all, "label")[1].ends_with('2'), "{all}");
    assert_eq!(hints(Value::Null, 2), json!([all[1]]));

    let chosen = json!({ "inlayHints": { "types": false, "implicitArguments": true, "results": false } });
    let implicit = hints(json!({ "tenon": chosen }), 0);
    assert_eq!(Vec::from_iter(items(&implicit).map(|hint| &hint["kind"])), [2]);
    assert_eq!(hints(Value::Null, 0), implicit);
    assert_eq!(hints(json!({ "inlayHints": 3 }), 0), all);
}

const COLOURED: &str = "def 𝕗 (𝕣 : { x : Int }) =\n  'some (abs 𝕣.x)\ndef other = 1";

/// Each token as `text:type.modifiers`.
fn tokens(editor: &mut Editor, method: &str, more: Value) -> Vec<String> {
    let data: Vec<u32> = serde_json::from_value(editor.ask_with(method, more)["data"].take()).unwrap();
    let legend = &editor.offered["semanticTokensProvider"]["legend"];
    let (mut line, mut column) = (0, 0);
    let decode = |token: &[u32]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let modifiers = items(&legend["tokenModifiers"]).zip(0..).filter(|(_, bit)| token[4] >> bit & 1 == 1);
        let names = [&legend["tokenTypes"][token[3] as usize]].into_iter().chain(modifiers.map(|(name, _)| name));
        let names: Vec<&str> = names.map(|name| name.as_str().unwrap()).collect();
        format!("{}:{}", editor.at(&range((line, column), (line, column + token[2]))), names.join("."))
    };
    data.chunks(5).map(decode).collect()
}

#[test]
fn semantic_tokens_name_their_types_by_the_legend() {
    let mut editor = Editor::rich(COLOURED, &[]);
    let all = tokens(&mut editor, "textDocument/semanticTokens/full", json!({}));
    let first =
        ["𝕗:function.declaration", "𝕣:parameter.declaration", "x:property.declaration", "Int:type.defaultLibrary"];
    assert_eq!(all[..4], first);
    assert!(all[4].starts_with("'some:enumMember") && all[4].ends_with(".tag"), "{all:?}");
    assert_eq!(all[5..8], ["abs:function.defaultLibrary", "𝕣:parameter", "x:property"]);
    let last_line = json!({ "range": range((2, 0), (2, 13)) });
    assert_eq!(tokens(&mut editor, "textDocument/semanticTokens/range", last_line), all[8..]);
}

#[test]
fn a_client_gets_only_the_token_types_that_it_lists() {
    let listed = json!({ "requests": {}, "tokenTypes": ["property"], "tokenModifiers": [], "formats": ["relative"] });
    let mut editor = Editor::new(json!({ "textDocument": { "semanticTokens": listed } }), COLOURED, &[]);
    let found = tokens(&mut editor, "textDocument/semanticTokens/full", json!({}));
    assert_eq!(found, ["x:property.declaration", "x:property"]);
}

#[test]
fn goals_are_listed_and_described() {
    let mut editor = Editor::plain("def 𝕗 (n : Int) : Int = let m = 2 in if n > 0 then $0?big else ?\n", &[]);
    let goals = editor.ask("tenon/goals");
    assert_eq!((each(&goals, "name"), each(&goals, "expected")), (vec!["?big", "?"], vec!["Int", "Int"]));
    assert_eq!(editor.at(&goals[0]["range"]), "?big");
    let expected = json!({
        "range": goals[0]["range"],
        "goal": "?big",
        "expected": "Int",
        "variables": [{ "name": "n", "type": "Int", "value": null }, { "name": "m", "type": "Int", "value": "2" }],
        "facts": ["n > 0"],
    });
    assert_eq!(editor.ask("tenon/goal"), expected);

    let elsewhere = json!({ "textDocument": { "uri": "untitled:none" } });
    assert_eq!(editor.ask_with("tenon/goal", elsewhere.clone()), Value::Null);
    assert_eq!(editor.ask_with("tenon/goals", elsewhere), json!([]));
}
