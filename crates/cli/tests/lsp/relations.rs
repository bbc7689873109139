//! References, highlights, type definition, implementations and the type hierarchy.

use serde_json::{Value, json};

use crate::editor::{Editor, each, items};

const FILES: [(&str, &str); 3] = [
    ("Base.tn", "type Named = { name : String }"),
    ("Far/Pets.tn", "type Pet = { name : String, age : Int, owner : String }"),
    ("Far/User.tn", "import Main\ndef 𝕓 : Person = { name = \"B\", age = 2 }\ndef older = 𝕓.age + 1"),
];

fn main_with(line: &str) -> String {
    format!("import Base\ntype Person = {{ ..Named, age : Int }}\n{line}")
}

fn places(editor: &Editor, locations: &Value) -> Vec<String> {
    items(locations).map(|location| editor.describe(location)).collect()
}

#[test]
fn references_reach_files_that_are_closed_and_unchecked() {
    let mut editor = Editor::plain(&main_with("def f (𝕡 : Person) = 𝕡.$0age"), &FILES);
    editor.client.configure(json!({ "diagnostics": { "project": false } }));
    let mut references = |with_declaration: bool| {
        let context = json!({ "context": { "includeDeclaration": with_declaration } });
        let found = editor.ask_with("textDocument/references", context);
        places(&editor, &found)
    };
    assert_eq!(references(true), ["Far/User.tn:1 age", "Far/User.tn:2 age", "Main.tn:1 age", "Main.tn:2 age"]);
    assert_eq!(references(false), ["Far/User.tn:1 age", "Far/User.tn:2 age", "Main.tn:2 age"]);
}

#[test]
fn highlights_tell_the_binding_from_the_uses() {
    let mut editor = Editor::plain("def 𝕗 (𝕩 : Int) = $0𝕩 + 𝕩", &[]);
    let found = editor.ask("textDocument/documentHighlight");
    let seen: Vec<_> = items(&found).map(|each| format!("{} {}", editor.at(&each["range"]), each["kind"])).collect();
    assert_eq!(seen, ["𝕩 3", "𝕩 2", "𝕩 2"]);
}

#[test]
fn the_other_jumps_are_links_or_locations() {
    let jumps = [
        ("textDocument/typeDefinition", "def f (𝕡 : Named) = $0𝕡", "Base.tn:0 Named", "𝕡"),
        ("textDocument/implementation", "def f (𝕡 : $0Person) = 1", "Far/User.tn:1 𝕓", "Person"),
    ];
    for (method, line, target, origin) in jumps {
        let mut editor = Editor::plain(&main_with(line), &FILES);
        let found = editor.ask(method);
        assert_eq!(places(&editor, &found), [target]);

        let mut editor = Editor::rich(&main_with(line), &FILES);
        let link = &editor.ask(method)[0];
        assert_eq!(
            editor.describe(&json!({ "uri": link["targetUri"], "range": link["targetSelectionRange"] })),
            target
        );
        assert_eq!(editor.at(&link["originSelectionRange"]), origin);
    }
}

#[test]
fn an_item_of_the_hierarchy_outlives_edits() {
    let mut editor = Editor::rich(&main_with("def f (𝕡 : $0Person) = 1"), &FILES);
    let item = editor.ask("textDocument/prepareTypeHierarchy")[0].clone();
    assert_eq!([&item["name"], &item["detail"]], ["Person", "Main"]);
    assert_eq!(editor.at(&item["range"]), "type Person = { ..Named, age : Int }");

    editor.set_text(&editor.text.replace("type Person", "type Before = Int\n\ntype Person"));
    let supertypes = editor.client.result("typeHierarchy/supertypes", json!({ "item": item }));
    let subtypes = editor.client.result("typeHierarchy/subtypes", json!({ "item": item }));
    assert_eq!((each(&supertypes, "name"), each(&subtypes, "name")), (vec!["Named"], vec!["Pet"]));
    let back = editor.client.result("typeHierarchy/supertypes", json!({ "item": subtypes[0] }));
    assert_eq!((editor.at(&back[0]["selectionRange"]), &back[0]["range"]["start"]["line"]), ("Person", &json!(3)));

    editor.set_text("");
    assert_eq!(editor.client.result("typeHierarchy/subtypes", json!({ "item": item })), Value::Null);
}

#[test]
fn the_graph_names_what_each_edge_adds() {
    let mut editor = Editor::plain(&main_with("def f (𝕡 : $0Person) = 1"), &FILES);
    let graph = editor.ask("tenon/typeGraph");
    let node = |index: &Value| &graph["nodes"][index.as_u64().unwrap() as usize];
    let center = node(&graph["center"]);
    assert_eq!((&center["module"], &center["fields"]), (&json!("Main"), &json!(["name", "age"])));
    assert_eq!((editor.describe(&center["location"]), &graph["truncated"]), ("Main.tn:1 Person".into(), &json!(false)));
    let describe = |edge: &Value| {
        let [subtype, supertype] = ["subtype", "supertype"].map(|end| node(&edge[end])["name"].as_str().unwrap());
        format!("{subtype} <: {supertype} {} {} {}", edge["added"], edge["narrowed"], edge["equal"])
    };
    let mut edges: Vec<String> = items(&graph["edges"]).map(describe).collect();
    edges.sort();
    assert_eq!(edges, ["Person <: Named [\"age\"] [] false", "Pet <: Person [\"owner\"] [] false"]);
}
