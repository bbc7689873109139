//! Tries a `tenon` program as on a computer with nothing else: in an empty folder, with nothing on `PATH`.

use std::{
    fs,
    io::{BufRead, BufReader},
    path::Path,
    process::{ChildStdin, Command, Stdio},
    sync::mpsc,
    thread,
    time::Duration,
};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::{Value, json};

use crate::{lsp, project::announce};

const SOURCE: &str = "import Std.Algebra\n\ndef squareOfUnit (m : Monoid) : m.S = m.(·) m.e m.e\n";
const WRONG_SOURCE: &str = "import Std.Algebra\n\ndef unit (m : Monoid) : Int = m.e\n";

/// Only a program that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// `program` is an absolute path.
pub fn test(program: &Path) -> Result<()> {
    announce("Trying the program in an empty folder");
    let scratch = tempfile::tempdir()?;
    // The name is one that a URI must escape.
    let folder = scratch.path().join("my café");
    fs::create_dir(&folder)?;
    let tenon = |arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env("PATH", "").env("TENON_CACHE", scratch.path().join("cache"));
        command
    };

    let file = folder.join("Main.tn");
    for (source, status) in [(WRONG_SOURCE, 1), (SOURCE, 0)] {
        fs::write(&file, source)?;
        let run = tenon(&["check", "Main.tn"]).output().with_context(|| format!("cannot run {}", program.display()))?;
        let said = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
        let found = run.status;
        ensure!(found.code() == Some(status), "`check` ended with {found}, not {status}, on\n\n{source}\n{said}");
    }

    let hover =
        hover(tenon(&["lsp"]), lsp::file_uri(&file.to_string_lossy())).context("`lsp` did not answer a hover")?;
    let text = hover["contents"]["value"].as_str().unwrap_or_default();
    ensure!(text.contains("Monoid") && text.contains("e : S"), "the hover on `Monoid` lacks its fields: {hover}");
    eprintln!("It checks a file that imports Std.Algebra, refuses a wrong one, and answers a hover.");
    Ok(())
}

fn hover(mut command: Command, uri: String) -> Result<Value> {
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = server.stdin.take().zip(server.stdout.take()).context("it has no pipes")?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(converse(input, BufReader::new(output), &uri)));
    let answer = receiver.recv_timeout(PATIENCE).unwrap_or_else(|_| Err(anyhow!("it hangs")));
    // Windows cannot remove the folder of a program that runs. An error means that it has ended.
    let _ = server.kill();
    server.wait()?;
    answer
}

fn converse(mut input: ChildStdin, mut output: impl BufRead, uri: &str) -> Result<Value> {
    let mut send = |message| lsp::send(&mut input, message);
    send(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }))?;
    result(&mut output, 1)?;
    send(json!({ "method": "initialized", "params": {} }))?;
    let document = json!({ "uri": uri, "languageId": "tenon", "version": 1, "text": SOURCE });
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }))?;
    let position = json!({ "line": 2, "character": "def squareOfUnit (m : M".len() });
    let place = json!({ "textDocument": { "uri": uri }, "position": position });
    send(json!({ "id": 2, "method": "textDocument/hover", "params": place }))?;
    result(&mut output, 2)
}

/// Reads up to the answer to a request.
fn result(output: &mut impl BufRead, request: u32) -> Result<Value> {
    loop {
        let mut message: Value = serde_json::from_slice(&lsp::receive(output)?)?;
        if message["id"] == request && message["method"].is_null() {
            ensure!(message["error"].is_null(), "it refused a request: {}", message["error"]);
            return Ok(message["result"].take());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_answer_to_the_request_counts() {
        let answer = |bodies: &[&str]| {
            let framed: String = bodies.iter().map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len())).collect();
            result(&mut framed.as_bytes(), 1).map_err(|error| error.to_string())
        };
        let request = r#"{"id":1,"method":"ask"}"#;
        assert_eq!(answer(&[request, r#"{"id":1,"result":"é"}"#]), Ok(json!("é")));
        assert_eq!(answer(&[r#"{"id":1,"error":7}"#]).unwrap_err(), "it refused a request: 7");
        assert_eq!(answer(&[request]).unwrap_err(), "its output ended, or is not the protocol");
    }
}
