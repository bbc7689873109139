//! A client with a workspace folder and one document, which applies edits as an editor would. Columns count UTF-16.

use std::fs;
use std::ops::Range;

use serde_json::{Value, json};

use crate::client::{Client, place, rich_capabilities};
use crate::project::Project;

pub struct Editor {
    pub client: Client,
    pub project: Project,
    /// What the server offered.
    pub offered: Value,
    /// That of `Main.tn`, which is open and not on the disk.
    pub uri: String,
    pub text: String,
    pub version: i32,
    cursor: (u32, u32),
}

impl Editor {
    pub fn rich(main: &str, files: &[(&str, &str)]) -> Editor {
        Editor::new(rich_capabilities(), main, files)
    }

    pub fn plain(main: &str, files: &[(&str, &str)]) -> Editor {
        Editor::new(json!({}), main, files)
    }

    /// `$0` in `main` is the cursor.
    pub fn new(capabilities: Value, main: &str, files: &[(&str, &str)]) -> Editor {
        let (project, mut client) = (Project::new(files), Client::spawn());
        project.write("tenon.toml", "");
        let offered = client.initialize_with(json!({ "capabilities": capabilities, "rootUri": project.uri("") }));
        let before = &main[..main.find("$0").unwrap_or(0)];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let cursor = (before.matches('\n').count() as u32, column as u32);
        let (uri, text) = (project.uri("Main.tn"), main.replace("$0", ""));
        client.open(&uri, &text);
        Editor { client, project, offered, uri, text, version: 1, cursor }
    }

    /// The document and the cursor, with `more` beside them. A request passes over what it does not need.
    pub fn parameters(&self, more: Value) -> Value {
        let mut parameters = place(&self.uri, self.cursor);
        parameters["range"] = json!({ "start": parameters["position"], "end": parameters["position"] });
        parameters.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        parameters
    }

    pub fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, json!({}))
    }

    pub fn ask_with(&mut self, method: &str, more: Value) -> Value {
        self.client.result(method, self.parameters(more))
    }

    /// The text in a range of the document.
    pub fn at(&self, range: &Value) -> &str {
        &self.text[bytes(&self.text, range)]
    }

    /// A location as `file:line text`.
    pub fn describe(&self, location: &Value) -> String {
        let (uri, range) = (location["uri"].as_str().unwrap(), &location["range"]);
        let text = if uri == self.uri { self.text.clone() } else { self.read(self.name(uri)) };
        format!("{}:{} {}", self.name(uri), range["start"]["line"], &text[bytes(&text, range)])
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.project.path(name)).unwrap()
    }

    fn name<'uri>(&self, uri: &'uri str) -> &'uri str {
        uri.strip_prefix(self.uri.trim_end_matches("Main.tn")).unwrap_or_else(|| panic!("{uri} is outside the project"))
    }

    pub fn set_text(&mut self, text: &str) {
        (self.text, self.version) = (text.to_owned(), self.version + 1);
        self.client.replace(&self.uri, self.version, text);
    }

    pub fn apply_edits(&mut self, edits: &Value) {
        self.set_text(&edited(&self.text, edits));
    }

    /// Applies a `WorkspaceEdit` of either form. A file that is not open is written.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().into_iter().flatten() {
            self.apply_to(uri, edits);
        }
        for change in edit["documentChanges"].as_array().into_iter().flatten() {
            let uri = change["textDocument"]["uri"].as_str().unwrap();
            assert_eq!(change["textDocument"].get("version"), Some(&json!((uri == self.uri).then_some(self.version))));
            self.apply_to(uri, &change["edits"]);
        }
    }

    fn apply_to(&mut self, uri: &str, edits: &Value) {
        match uri == self.uri {
            true => self.apply_edits(edits),
            false => self.project.write(self.name(uri), edited(&self.read(self.name(uri)), edits)),
        }
    }

    pub fn shows(&mut self, codes: &[&str]) -> Vec<Value> {
        self.client.shows(&self.uri, self.version, codes)
    }
}

pub fn items(list: &Value) -> impl DoubleEndedIterator<Item = &Value> {
    list.as_array().unwrap_or_else(|| panic!("not a list: {list}")).iter()
}

/// The text under `key` in each item of a list.
pub fn each<'list>(list: &'list Value, key: &str) -> Vec<&'list str> {
    items(list).map(|item| item[key].as_str().unwrap_or_else(|| panic!("no {key} in {item}"))).collect()
}

fn edited(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in items(edits).rev() {
        result.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    result
}

/// A position outside its line or inside a character fails the test.
fn bytes(text: &str, range: &Value) -> Range<usize> {
    let [start, end] = ["start", "end"].map(|end| {
        let [line, column] = ["line", "character"].map(|part| range[end][part].as_u64().unwrap() as usize);
        let units: Vec<u16> = text.split('\n').nth(line).unwrap().encode_utf16().collect();
        let above: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        above + String::from_utf16(&units[..column]).unwrap().len()
    });
    start..end
}
