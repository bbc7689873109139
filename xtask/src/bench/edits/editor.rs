//! Plays an editor to the real server, and times its answers.
//!
//! Nothing in the protocol marks a publication as complete. One counts as complete if it is of the edit's version and
//! has the lines and codes that a cold check of the same text gives. Any that follows and differs is an error.

use std::{
    io::{BufReader, Write},
    process::{Child, ChildStdin, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::{Value, json};

use super::{
    layout::{Findings, Layout},
    scripts::{Script, Step},
};
use crate::{
    bench::{Tenon, process},
    lsp,
};

/// Long enough for the server to take up the work that waits for a pause.
const QUIET: Duration = Duration::from_millis(500);

pub struct Editor<'layout> {
    layout: &'layout Layout,
    server: Child,
    input: ChildStdin,
    /// Each is stamped as it arrives, so that this program's own work on it is not timed.
    messages: Receiver<(Instant, Vec<u8>)>,
    patience: Duration,
    uri: String,
    version: u64,
    /// The latest publication for the open file, if it is of the current version.
    shown: Option<Findings>,
}

/// From sending an edit.
pub struct Latency {
    pub diagnostics: Duration,
    pub answer: Option<Duration>,
}

impl<'layout> Editor<'layout> {
    /// Returns once the open file and the whole project are checked.
    pub fn open(tenon: &Tenon, layout: &'layout Layout) -> Result<Self> {
        let mut command = tenon.command(&layout.folder, &["lsp"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("the server has no pipes")?;
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut output = BufReader::new(output);
            while lsp::receive(&mut output).is_ok_and(|body| sender.send((Instant::now(), body)).is_ok()) {}
        });
        let [root, uri] = [&layout.folder, &layout.edited].map(|path| lsp::file_uri(&path.to_string_lossy()));
        let patience = tenon.caps.time;
        let mut editor = Self { layout, server, input, messages, patience, uri, version: 1, shown: None };

        let capabilities = json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } });
        let start = json!({ "capabilities": capabilities, "workspaceFolders": [{ "uri": root, "name": "Library" }] });
        lsp::send(&mut editor.input, json!({ "id": 0, "method": "initialize", "params": start }))?;
        while editor.next()?.1["id"] != 0 {}
        lsp::send(&mut editor.input, json!({ "method": "initialized", "params": {} }))?;
        let document = json!({ "uri": editor.uri, "languageId": "tenon", "version": 1, "text": layout.text });
        let params = json!({ "textDocument": document });
        lsp::send(&mut editor.input, json!({ "method": "textDocument/didOpen", "params": params }))?;

        // A file is checked after those that it imports. The server may spell its folder in another way.
        let mut unchecked = layout.last.as_ref().and_then(|path| path.file_name()?.to_str());
        while unchecked.is_some() || editor.shown.is_none() {
            let (_, message) = editor.next().context("the project was not checked")?;
            unchecked.take_if(|name| message["params"]["uri"].as_str().is_some_and(|uri| uri.ends_with(*name)));
        }
        editor.settle(&Findings::new())?;
        Ok(editor)
    }

    /// Makes the edit with this index in the endless cycle of a script, and waits for all that follows from it.
    pub fn edit(&mut self, script: &Script, index: usize) -> Result<Latency> {
        let (step, text) = step_at(script, index);
        let before = match index.checked_sub(1) {
            Some(previous) => step_at(script, previous).1,
            None => step_at(script, script.steps.len() - 1).1,
        };
        (self.version, self.shown) = (self.version + 1, None);
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change(script.line, &before, &text)] });
        let mut bytes = Vec::new();
        lsp::send(&mut bytes, json!({ "method": "textDocument/didChange", "params": params }))?;
        if let Some(question) = &script.question {
            let position = json!({ "line": script.line, "character": question.column });
            let params = json!({ "textDocument": { "uri": self.uri }, "position": position });
            lsp::send(&mut bytes, json!({ "id": self.version, "method": question.method, "params": params }))?;
        }

        let expected = self.layout.findings(script, step);
        let start = Instant::now();
        self.input.write_all(&bytes).context("the server has ended")?;
        let (mut diagnostics, mut answer) = (None, None);
        loop {
            let (arrival, message) = self.next().with_context(|| {
                format!("{}: a cold check finds {expected:?}, and the server shows {:?}", script.name, self.shown)
            })?;
            if let Some(question) = script.question.as_ref().filter(|_| message["id"] == self.version) {
                let is_right = message["result"].to_string().contains(&question.answer);
                ensure!(is_right, "the answer to {} lacks `{}`: {message}", question.method, question.answer);
                answer = Some(arrival - start);
            }
            diagnostics = (self.shown.as_ref() == Some(expected)).then(|| diagnostics.unwrap_or(arrival - start));
            if let Some(diagnostics) = diagnostics
                && answer.is_some() == script.question.is_some()
            {
                return Ok(Latency { diagnostics, answer });
            }
        }
    }

    /// What the server holds once it has fallen quiet. `None` where the system does not tell.
    pub fn resident_bytes(&mut self) -> Result<Option<u64>> {
        self.settle(&self.shown.clone().unwrap_or_default())?;
        Ok(process::resident_bytes(self.server.id()))
    }

    /// Waits until the server is silent.
    pub fn settle(&mut self, expected: &Findings) -> Result<()> {
        while self.receive(QUIET)?.is_some() {}
        ensure!(self.shown.as_ref() == Some(expected), "the server shows {:?}, not {expected:?}", self.shown);
        Ok(())
    }

    fn next(&mut self) -> Result<(Instant, Value)> {
        self.receive(self.patience)?.ok_or_else(|| anyhow!("the server was silent for {} s", self.patience.as_secs()))
    }

    fn receive(&mut self, patience: Duration) -> Result<Option<(Instant, Value)>> {
        let (arrival, body) = match self.messages.recv_timeout(patience) {
            Ok(message) => message,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(RecvTimeoutError::Disconnected) => bail!("the server has ended"),
        };
        let message: Value = serde_json::from_slice(&body)?;
        let params = &message["params"];
        if message["method"] == "textDocument/publishDiagnostics" && params["uri"] == self.uri {
            match params["version"].as_u64() {
                Some(version) if version == self.version => {
                    self.shown =
                        Some(findings(params).with_context(|| format!("these are not diagnostics: {params}"))?);
                }
                Some(version) => bail!("version {version} was published again after it seemed complete: {params}"),
                // From the check of the project, before the file was open.
                None => {}
            }
        }
        Ok(Some((arrival, message)))
    }
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        // An error means that it has ended.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn step_at(script: &Script, index: usize) -> (&Step, String) {
    let step = &script.steps[index % script.steps.len()];
    (step, step.text_in(index / script.steps.len()))
}

fn findings(publication: &Value) -> Option<Findings> {
    let finding = |diagnostic: &Value| {
        Some((diagnostic["range"]["start"]["line"].as_u64()?, diagnostic["code"].as_str()?.to_owned()))
    };
    let mut findings: Findings = publication["diagnostics"].as_array()?.iter().map(finding).collect::<Option<_>>()?;
    findings.sort();
    Some(findings)
}

/// The smallest change from one ASCII text to another, both of which start at `line`.
fn change(line: usize, old: &str, new: &str) -> Value {
    let is_same = |(old, new): &(u8, u8)| old == new;
    let start = old.bytes().zip(new.bytes()).take_while(is_same).count();
    let kept = old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(is_same).count();
    let position = |offset: usize| {
        let line_start = old[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        json!({ "line": line + old[..offset].matches('\n').count(), "character": offset - line_start })
    };
    let range = json!({ "start": position(start), "end": position(old.len() - kept) });
    json!({ "range": range, "text": new[start..new.len() - kept] })
}

#[test]
fn a_change_covers_only_what_differs() {
    let expected = |start: [u32; 2], end: [u32; 2], text| {
        let [start, end] = [start, end].map(|[line, character]| json!({ "line": line, "character": character }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    assert_eq!(change(7, "f x y", "f s y"), expected([7, 2], [7, 3], "s"));
    assert_eq!(change(7, "a\nde", "a\ndee"), expected([8, 2], [8, 2], "e"));
    assert_eq!(change(0, "-- b\na", "a"), expected([0, 0], [1, 0], ""));
}
