//! A small language client.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only turns a hang into a failure that shows what was received.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Client {
    server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Result<Value, String>>,
    next_id: i64,
    cache: TempDir,
    /// Every message so far.
    pub received: Vec<Value>,
}

/// What VS Code declares, as far as the server looks.
pub fn rich_capabilities() -> Value {
    let (formats, refresh) = (json!(["markdown", "plaintext"]), json!({ "refreshSupport": true }));
    let kinds = json!({ "valueSet": Vec::from_iter(1..=25) });
    let completion_item = json!({
        "snippetSupport": true,
        "labelDetailsSupport": true,
        "insertReplaceSupport": true,
        "preselectSupport": true,
        "documentationFormat": formats,
    });
    let signature = json!({ "documentationFormat": formats, "parameterInformation": { "labelOffsetSupport": true } });
    let action_literals = json!({ "codeActionKind": { "valueSet": ["quickfix", "refactor.rewrite"] } });
    json!({
        "window": { "workDoneProgress": true },
        "experimental": { "commands": { "commands": ["tenon.run"] } },
        "workspace": {
            "applyEdit": true,
            "workspaceEdit": { "documentChanges": true },
            "didChangeWatchedFiles": { "dynamicRegistration": true },
            "symbol": { "symbolKind": kinds },
            "semanticTokens": refresh,
            "inlayHint": refresh,
            "codeLens": refresh,
        },
        "textDocument": {
            "hover": { "contentFormat": formats },
            "definition": { "linkSupport": true },
            "typeDefinition": { "linkSupport": true },
            "implementation": { "linkSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
            "completion": { "completionItem": completion_item, "completionItemKind": kinds },
            "signatureHelp": { "signatureInformation": signature },
            "rename": { "prepareSupport": true },
            "codeAction": { "codeActionLiteralSupport": action_literals, "isPreferredSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "foldingRange": { "lineFoldingOnly": true },
        },
    })
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn() -> Client {
        let cache = TempDir::new().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_tenon"));
        command.args(["lsp", "--stdio"]).env("TENON_CACHE", cache.path());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = channel();
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut stdout)).try_for_each(|read| sender.send(read)));
        Client { input: server.stdin.take(), server, output, next_id: 0, cache, received: Vec::new() }
    }

    pub fn start() -> Client {
        Client::start_with(rich_capabilities())
    }

    pub fn start_with(capabilities: Value) -> Client {
        let mut client = Client::spawn();
        client.initialize(capabilities);
        client
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        self.initialize_with(json!({ "capabilities": capabilities }))
    }

    pub fn initialize_with(&mut self, parameters: Value) -> Value {
        let result = self.result("initialize", parameters);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    pub fn cache(&self) -> &Path {
        self.cache.path()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send_body(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string());
    }

    /// Sends a request without waiting, and gives its id.
    pub fn send(&mut self, method: &str, parameters: Value) -> Value {
        self.next_id += 1;
        let id = json!(self.next_id);
        self.send_body(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }).to_string());
        id
    }

    fn receive(&mut self) -> bool {
        match self.output.recv_timeout(PATIENCE) {
            Ok(message) => self.received.push(message.unwrap()),
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("the server hangs, after {:#}", json!(self.received)),
        }
        true
    }

    fn receive_more(&mut self) {
        assert!(self.receive(), "the server ended, after {:#}", json!(self.received));
    }

    /// The first message, past or future, that is `wanted`.
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let mut index = 0;
        loop {
            match self.received.get(index) {
                Some(message) if wanted(message) => return message.clone(),
                Some(_) => index += 1,
                None => self.receive_more(),
            }
        }
    }

    /// Waits for a request of the server's, agrees to it, and gives its parameters.
    pub fn grant(&mut self, method: &str) -> Value {
        let request = self.wait_for(|message| message["method"] == method);
        self.send_body(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": null }).to_string());
        request["params"].clone()
    }

    /// How many messages with this method have come so far.
    pub fn count(&self, method: &str) -> usize {
        self.received.iter().filter(|message| message["method"] == method).count()
    }

    pub fn configure(&mut self, settings: Value) {
        self.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    }

    pub fn reply(&mut self, id: &Value) -> Value {
        self.wait_for(|message| message.get("id") == Some(id) && message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.send(method, parameters);
        self.reply(&id)
    }

    pub fn result(&mut self, method: &str, parameters: Value) -> Value {
        let reply = self.request(method, parameters);
        reply.get("result").unwrap_or_else(|| panic!("{method} failed: {reply}")).clone()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "tenon", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, version: i32, changes: Value) {
        let document = json!({ "uri": uri, "version": version });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn edit(&mut self, uri: &str, version: i32, start: (u32, u32), end: (u32, u32), text: &str) {
        self.change(uri, version, json!([{ "range": range(start, end), "text": text }]));
    }

    pub fn replace(&mut self, uri: &str, version: i32, text: &str) {
        self.change(uri, version, json!([{ "text": text }]));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }

    /// Reports a change on disk, as a client's watcher does.
    pub fn watched(&mut self, uri: &str, kind: Change) {
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": uri, "type": kind as u8 }] }));
    }

    pub fn hover(&mut self, uri: &str, position: (u32, u32)) -> String {
        let hover = self.result("textDocument/hover", place(uri, position));
        hover["contents"]["value"].as_str().unwrap_or_else(|| panic!("no hover: {hover}")).to_owned()
    }

    pub fn definition(&mut self, uri: &str, position: (u32, u32)) -> Value {
        self.result("textDocument/definition", place(uri, position))
    }

    /// The parameters of each `publishDiagnostics` for `uri` so far.
    pub fn publications(&self, uri: &str) -> impl DoubleEndedIterator<Item = &Value> {
        let all = self.received.iter().filter(|message| message["method"] == "textDocument/publishDiagnostics");
        all.map(|message| &message["params"]).filter(move |publication| publication["uri"] == uri)
    }

    /// Waits until the editor would show diagnostics with these codes for this version, and gives them.
    pub fn shows(&mut self, uri: &str, version: impl Into<Option<i32>>, expected: &[&str]) -> Vec<Value> {
        let version = json!(version.into());
        loop {
            if let Some(latest) = self.publications(uri).next_back()
                && latest["version"] == version
                && codes(latest) == expected
            {
                return latest["diagnostics"].as_array().unwrap().clone();
            }
            self.receive_more();
        }
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Reads the rest of the output, and gives the exit status.
    pub fn status(&mut self) -> Option<i32> {
        while self.receive() {}
        self.server.wait().unwrap().code()
    }

    /// Ends the server in good order, which shows that it was still serving.
    pub fn finish(&mut self) {
        assert_eq!(self.result("shutdown", Value::Null), Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.status(), Some(0));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub enum Change {
    Created = 1,
    Changed = 2,
    Deleted = 3,
}

pub fn codes(publication: &Value) -> Vec<&str> {
    publication["diagnostics"].as_array().unwrap().iter().map(|each| each["code"].as_str().unwrap()).collect()
}

pub fn place(uri: &str, (line, character): (u32, u32)) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

fn read_message(stdout: &mut BufReader<ChildStdout>) -> Option<Result<Value, String>> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") && stdout.read_line(&mut header).ok()? > 0 {}
    if header.is_empty() {
        return None;
    }
    let length = header.strip_prefix("Content-Length: ").and_then(|length| length.trim_end().parse().ok());
    let Some(length) = length else { return Some(Err(format!("not a header: {header:?}"))) };
    let mut body = vec![0; length];
    let message = stdout.read_exact(&mut body).and_then(|()| Ok(serde_json::from_slice(&body)?));
    Some(message.map_err(|error| error.to_string()))
}
