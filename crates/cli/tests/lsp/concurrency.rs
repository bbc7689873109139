//! Slow declarations, cancellation, and requests that edits overtake.

use serde_json::json;

use crate::client::{Client, codes, place, range};
use crate::project::{BUFFER, ENDLESS_PREAMBLE, endless};

const ON_ENDLESS_LINE: (u32, u32) = (2, 7);

/// A declaration that cannot be hovered, since its types take for ever to compare.
fn endless_to_hover() -> String {
    format!("{ENDLESS_PREAMBLE}#check (1 : if {} then Int else Int)\n", endless().trim_start_matches("#eval ").trim())
}

#[test]
fn fast_errors_do_not_wait_for_slow_declarations() {
    let mut client = Client::start();
    client.open(BUFFER, &format!("{ENDLESS_PREAMBLE}def a = b\n{}def c : Int = \"\"\n", endless().repeat(5)));
    client.shows(BUFFER, 1, &["unknown-name", "type-mismatch"]);
    client.open("untitled:other", "def a = b");
    client.shows("untitled:other", 1, &["unknown-name"]);
    client.finish();
}

#[test]
fn an_edit_cancels_the_check_and_the_last_publication_is_complete() {
    let mut client = Client::start();
    client.open(BUFFER, &format!("{ENDLESS_PREAMBLE}{}def a = b\n", endless()));
    client.shows(BUFFER, 1, &["unknown-name"]);
    client.edit(BUFFER, 2, (2, 0), (3, 0), "#eval both (\\x => true) 0\n");
    client.shows(BUFFER, 2, &["result", "unknown-name"]);
    client.finish();
    assert_eq!(codes(client.publications(BUFFER).next_back().unwrap()), ["result", "unknown-name"]);
}

#[test]
fn a_loop_holds_nothing_up_and_is_reported_once_its_fuel_is_finite() {
    let looping = "partial def loop (n : Int) : Int = loop (n + 1)\n#eval loop 0\ndef a = b\n";
    let mut client = Client::start();
    client.open(BUFFER, &format!("#option fuel 1000000000000000\n{looping}"));
    client.shows(BUFFER, 1, &["unknown-name"]);
    assert!(client.hover(BUFFER, (1, 13)).contains("loop : Int -> Int"));
    client.replace(BUFFER, 2, &format!("#option fuel 100000\n{looping}"));
    client.shows(BUFFER, 2, &["out-of-fuel", "unknown-name"]);
    client.finish();
}

#[test]
fn a_declaration_keeps_its_diagnostics_while_it_is_checked_again() {
    let slow_if_asked = format!("#eval slow && {}", endless().trim_start_matches("#eval "));
    let mut client = Client::start();
    client.open(BUFFER, &format!("{ENDLESS_PREAMBLE}def slow = false\n{slow_if_asked}def a = b\n"));
    let before = client.shows(BUFFER, 1, &["result", "unknown-name"]);

    client.edit(BUFFER, 2, (2, 0), (3, 0), "def c = d\ndef slow = true\n");
    let after = client.shows(BUFFER, 2, &["unknown-name", "result", "unknown-name"]);
    assert_eq!(after[1]["range"]["start"]["line"], before[0]["range"]["start"]["line"].as_u64().unwrap() + 1);
    assert_eq!(after[2]["range"], range((5, 8), (5, 9)));
    for publication in client.publications(BUFFER).filter(|publication| publication["version"] == 2) {
        assert!(codes(publication).ends_with(&["result", "unknown-name"]), "{publication}");
    }
}

#[test]
fn completion_lists_a_slow_declaration_without_waiting_for_its_type() {
    let mut client = Client::start();
    client.open(BUFFER, &(endless_to_hover().replace("#check", "def slow =") + "def quick = 1\ndef a = q"));
    let answer = client.result("textDocument/completion", place(BUFFER, (4, 9)));
    let detail = |label: &str| {
        answer["items"].as_array().unwrap().iter().find(|item| item["label"] == label).unwrap()["detail"].clone()
    };
    assert_eq!((detail("quick"), detail("slow")), (json!("Int"), json!(null)));
    client.finish();
}

#[test]
fn requests_do_not_wait_for_slow_declarations_or_slow_requests() {
    let mut client = Client::start();
    client.open(BUFFER, &(endless_to_hover() + "def a = 1"));
    for _ in 0..6 {
        client.send("textDocument/hover", place(BUFFER, ON_ENDLESS_LINE));
    }
    assert!(client.hover(BUFFER, (3, 4)).contains("a : Int"));
    client.finish();
}

#[test]
fn a_cancelled_request_gives_up_its_thread() {
    let mut client = Client::start();
    client.open(BUFFER, &(endless_to_hover() + "def a = 1"));
    // Far more rounds than there are threads for requests.
    for _ in 0..40 {
        let slow = client.send("textDocument/hover", place(BUFFER, (2, 8)));
        assert!(client.hover(BUFFER, (3, 4)).contains("a : Int"));
        client.notify("$/cancelRequest", json!({ "id": slow }));
        assert_eq!(client.reply(&slow)["error"]["code"], -32800);
    }
    client.finish();
}

#[test]
fn a_request_that_an_edit_overtakes_is_content_modified() {
    let mut client = Client::start();
    client.open(BUFFER, &endless_to_hover());
    let slow = client.send("textDocument/hover", place(BUFFER, ON_ENDLESS_LINE));
    client.replace(BUFFER, 2, "\n\n#check 1");
    assert_eq!(client.reply(&slow)["error"]["code"], -32801);
}

#[test]
fn a_request_is_retried_after_an_edit_to_another_file() {
    let project = crate::project::Project::new(&[]);
    let (main, switch, mut client) = (project.uri("Main.tn"), project.uri("Switch.tn"), Client::start());
    client.open(&switch, "def slow = true");
    client.open(&main, &format!("import Switch\n{}", endless_to_hover().replace("if ", "if slow && ")));
    let hover = client.send("textDocument/hover", place(&main, (3, 15)));
    assert!(client.hover(&switch, (0, 4)).contains("slow : Bool"));
    client.replace(&switch, 2, "def slow = false");
    assert!(client.reply(&hover)["result"]["contents"]["value"].as_str().unwrap().contains("slow : Bool"));
}

#[test]
fn a_request_among_edits_never_answers_for_another_version() {
    let mut client = Client::start();
    client.open(BUFFER, "");
    let mut asked = Vec::new();
    for version in 2..200 {
        client.replace(BUFFER, version, &format!("def a{version} = 1"));
        asked.push((version, client.send("textDocument/hover", place(BUFFER, (0, 4)))));
    }
    for (version, id) in asked {
        let reply = client.reply(&id);
        match reply["result"]["contents"]["value"].as_str() {
            Some(hover) => assert!(hover.contains(&format!("a{version} : Int")), "{hover}"),
            None => assert!(reply["error"]["code"] == -32801 && version < 199, "{reply}"),
        }
    }
}

#[test]
fn the_server_ends_in_the_middle_of_a_check() {
    let mut client = Client::start();
    client.open(BUFFER, &(endless_to_hover() + "def a = b"));
    client.send("textDocument/hover", place(BUFFER, ON_ENDLESS_LINE));
    client.shows(BUFFER, 1, &["unknown-name"]);
    client.close_input();
    assert_eq!(client.status(), Some(1));
}

#[test]
fn deep_nesting_fits_on_the_stacks() {
    let mut client = Client::start();
    client.open(BUFFER, &format!("def a = {}1{}\ndef b = c", "abs (".repeat(4000), ")".repeat(4000)));
    client.shows(BUFFER, 1, &["unknown-name"]);
    assert!(client.hover(BUFFER, (0, 4)).contains("a : Int"));
    client.replace(BUFFER, 2, "");
    client.shows(BUFFER, 2, &[]);
    client.finish();
}
