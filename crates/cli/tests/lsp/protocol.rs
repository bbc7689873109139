//! The life cycle, and input that breaks the protocol.

use serde_json::{Value, json};

use crate::client::{Client, place, range, rich_capabilities};
use crate::project::BUFFER;

#[test]
fn initialize_offers_the_features() {
    let mut client = Client::spawn();
    let offered = client.initialize(json!({ "workspace": { "diagnostics": { "refreshSupport": true } } }));
    assert_eq!(offered["textDocumentSync"], json!({ "openClose": true, "change": 2, "save": true }));
    assert_eq!(offered["positionEncoding"], "utf-16");
    assert_eq!(offered["hoverProvider"], true);
    for feature in ["definition", "typeHierarchy", "rename", "codeAction", "inlayHint", "documentRangeFormatting"] {
        assert_eq!(offered[format!("{feature}Provider")], true, "{feature}");
    }
    assert_eq!(offered["completionProvider"]["triggerCharacters"], json!([".", "'", "#"]));
    assert_eq!(offered["signatureHelpProvider"]["triggerCharacters"], json!([" ", "("]));
    assert_eq!(offered["experimental"], json!({ "goal": true, "goals": true, "typeGraph": true }));
    assert_eq!(offered["workspace"]["fileOperations"]["willRename"]["filters"][1]["pattern"]["matches"], "folder");
    assert_eq!((offered.get("codeLensProvider"), offered.get("executeCommandProvider")), (None, None));
    client.finish();
}

#[test]
fn options_are_offered_only_to_a_client_that_knows_them() {
    let offered = Client::spawn().initialize(rich_capabilities());
    assert_eq!(offered["renameProvider"], json!({ "prepareProvider": true }));
    assert_eq!(offered["codeActionProvider"], json!({ "codeActionKinds": ["quickfix", "refactor.rewrite"] }));
    assert_eq!((offered.get("codeLensProvider"), offered.get("executeCommandProvider")), (Some(&json!({})), None));
}

#[test]
fn exit_ends_the_process_while_input_is_open() {
    Client::start().finish();
}

#[test]
fn exit_without_shutdown_is_status_1() {
    for mut client in [Client::spawn(), Client::start()] {
        client.notify("exit", Value::Null);
        assert_eq!(client.status(), Some(1));
    }
}

#[test]
fn the_end_of_input_is_an_exit() {
    let mut client = Client::start();
    client.send_bytes(b"Content-Length: 100\r\n\r\n{\"cut\":");
    client.close_input();
    assert_eq!(client.status(), Some(1));

    let mut client = Client::start();
    client.result("shutdown", Value::Null);
    client.close_input();
    assert_eq!(client.status(), Some(0));
}

#[test]
fn a_client_that_never_waits_gets_its_replies() {
    let mut client = Client::spawn();
    let initialize = client.send("initialize", json!({ "capabilities": {} }));
    let shutdown = client.send("shutdown", json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
    assert_eq!(client.reply(&initialize)["result"]["serverInfo"]["name"], "tenon");
    assert_eq!(client.reply(&shutdown).get("result"), Some(&Value::Null));
}

#[test]
fn requests_are_refused_outside_the_life_cycle() {
    let mut client = Client::spawn();
    client.open(BUFFER, "def a = b");
    assert_eq!(client.request("textDocument/hover", place(BUFFER, (0, 0)))["error"]["code"], -32002);
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    client.initialize(json!({}));
    assert_eq!(client.request("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    client.result("shutdown", Value::Null);
    assert_eq!(client.request("textDocument/hover", place(BUFFER, (0, 0)))["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.status(), Some(0));
    assert_eq!(client.publications(BUFFER).count(), 0);
}

#[test]
fn unknown_requests_are_answered_and_unknown_notifications_are_not() {
    let mut client = Client::start_with(json!({}));
    client.notify("$/unknown", json!({}));
    client.notify("unknown", json!({}));
    client.notify("textDocument/didOpen", json!({ "wrong": true }));
    assert_eq!(client.request("$/unknown", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("unknown", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({ "wrong": true }))["error"]["code"], -32602);
    client.finish();
    assert_eq!(client.received.len(), 5);
}

#[test]
fn a_bad_body_is_refused_and_serving_goes_on() {
    let deep = "[".repeat(100_000);
    let cases = [
        ("{\"jsonrpc\": ", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        ("7", Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"jsonrpc": "2.0", "id": "a"}"#, json!("a"), -32600),
        (r#"{"jsonrpc": "1.0", "id": "a", "method": "shutdown"}"#, json!("a"), -32600),
    ];
    for (body, id, code) in cases {
        let mut client = Client::start();
        client.send_body(body);
        assert_eq!(client.reply(&id)["error"]["code"], code, "{body:.60}");
        client.finish();
    }
}

#[test]
fn odd_headers_are_read() {
    let mut client = Client::start();
    let body = r#"{"jsonrpc": "2.0", "id": "odd", "method": "unknown"}"#;
    let header = format!("X-Trace: 1\r\ncontent-length:{}\r\nContent-Type: application/json\r\n\r\n", body.len());
    client.send_bytes((header + body).as_bytes());
    assert_eq!(client.reply(&json!("odd"))["error"]["code"], -32601);

    client.send_bytes(format!("Content-Length: some\r\n\r\n{body}").as_bytes());
    assert_eq!(client.reply(&Value::Null)["error"]["code"], -32700);
    client.finish();
}

#[test]
fn a_lone_surrogate_keeps_its_column() {
    let mut client = Client::start();
    let document = json!({ "uri": BUFFER, "languageId": "tenon", "version": 1, "text": "def a = \"HALF\" ++ b" });
    let open = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_body(&open.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(client.shows(BUFFER, 1, &["unknown-name"])[0]["range"], range((0, 15), (0, 16)));
}

#[test]
fn stray_replies_are_ignored() {
    let mut client = Client::start_with(json!({}));
    client.send_body(r#"{"jsonrpc": "2.0", "id": 99, "result": null}"#);
    client.send_body(r#"{"jsonrpc": "2.0", "id": 99, "error": "no"}"#);
    client.finish();
    assert_eq!(client.received.len(), 2);
}

#[test]
fn the_server_never_waits_for_the_client() {
    let mut client = Client::start_with(rich_capabilities());
    let registration = client.wait_for(|message| message["method"] == "client/registerCapability");
    client.open(BUFFER, "def a = 1");
    assert!(client.hover(BUFFER, (0, 4)).contains("a : Int"));

    let refusal = json!({ "jsonrpc": "2.0", "id": registration["id"], "error": { "code": -32601, "message": "no" } });
    client.send_body(&refusal.to_string());
    client.finish();
}
