//! A client's side of the Language Server Protocol: how messages are framed, and how files are named.

use std::io::{self, BufRead, Read, Write};

use anyhow::{Context, Result};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

pub fn send(input: &mut impl Write, mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}

/// The body of the next message.
pub fn receive(output: &mut impl BufRead) -> Result<Vec<u8>> {
    let mut length = None;
    for line in output.lines() {
        match line?.split_once(": ") {
            Some(("Content-Length", digits)) => length = digits.parse().ok(),
            Some(_) => {}
            None => break,
        }
    }
    let mut body = Vec::new();
    output.take(length.context("its output ended, or is not the protocol")?).read_to_end(&mut body)?;
    Ok(body)
}

/// Spelt as VS Code does, with an escaped colon after a drive.
pub fn file_uri(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

#[test]
fn paths_are_escaped() {
    assert_eq!(file_uri("/my café/Main.tn"), "file:///my%20caf%C3%A9/Main.tn");
    assert_eq!(file_uri("c:/a#b/Main.tn"), "file:///c%3A/a%23b/Main.tn");
}
