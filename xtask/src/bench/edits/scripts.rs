//! The kinds of edit, each a cycle of texts for one line of a tower. A cycle ends with the line as it was.
//!
//! All text is ASCII, so a column is an offset. Each `#` stands for a digit of the round, so that no two rounds type
//! the same name and a table that only grows shows in the server's memory.

use std::collections::HashSet;

use anyhow::{Context, Result};

use crate::workloads::{
    library::{self, LEVELS},
    towers::{Names, names},
};

const EDITED_LEVEL: u32 = LEVELS / 2;
const FIELD: &str = ", extra : S }";

#[derive(Clone)]
pub struct Script {
    pub name: &'static str,
    pub note: String,
    /// Counted from 0.
    pub line: usize,
    pub steps: Vec<Step>,
    /// What is asked right after each edit.
    pub question: Option<Question>,
}

#[derive(Clone)]
pub struct Step {
    /// What stands in place of the line. It may be several lines.
    pub text: String,
    /// `None` for text that is half typed, and may or may not mean something.
    pub has_error: Option<bool>,
}

#[derive(Clone)]
pub struct Question {
    pub method: &'static str,
    pub column: usize,
    /// What the answer must hold, as compact JSON.
    pub answer: String,
}

/// Library's tower with one more field halfway up, and a declaration that selects it at the top.
pub fn edited_tower(tower: u32) -> String {
    let (start, top) = (format!("type {} ", names(tower, EDITED_LEVEL).structure), names(tower, LEVELS).structure);
    let extend = |line: &str| if line.starts_with(&start) { line.replace(" }", FIELD) } else { line.to_owned() };
    let lines: String = library::tower(tower).lines().map(|line| extend(line) + "\n").collect();
    format!("{lines}def extraOf (s : {top}) : s.S = s.extra\n")
}

/// `text` is the file that holds the [`edited_tower`].
pub fn all(text: &str, tower: u32) -> Result<Vec<Script>> {
    let Names { structure, operation, law, theorem } = names(tower, EDITED_LEVEL);
    let find = |start: String| {
        let found = text.lines().enumerate().find(|(_, line)| line.starts_with(&start));
        found.with_context(|| format!("no line starts with `{start}`"))
    };
    let (record, proof) = (find(format!("type {structure} "))?, find(format!("def {theorem} "))?);
    let (base_line, _) = find(format!("type {} ", names(tower, 0).structure))?;
    let top = find(String::new())?;

    let step = |text, has_error| Step { text, has_error: Some(has_error) };
    let script = |name, (line, original): (usize, &str), mut steps: Vec<Step>| {
        steps.push(step(original.to_owned(), false));
        Script { name, note: String::new(), line, steps, question: None }
    };
    let body = script("Inside one body", proof, vec![step(proof.1.replace("= s.trans x", "= s.trans s"), true)]);
    let comment = script("A comment at the top", top, vec![step(format!("-- Note ####\n{}", top.1), false)]);
    let field = Script {
        note: format!("{} declarations depend on the type", dependents(&edited_tower(tower), &structure)),
        ..script("A field, out and in", record, vec![step(record.1.replace(FIELD, " }"), true)])
    };
    let opened =
        script("A brace left open in a body", proof, vec![step(proof.1.replace("= s.trans", "= { a = s.trans"), true)]);
    let unclosed = step(record.1.trim_end_matches('}').to_owned(), true);
    let brace = Script { note: field.note.clone(), ..script("That type's brace, unclosed", record, vec![unclosed]) };

    let declaration = format!("def new#### (s : {structure}) (x : s.S) : s.S = s.{operation} x");
    let keystrokes = (0..=declaration.len()).map(|length| Step {
        text: format!("{}\n{}", proof.1, &declaration[..length]),
        has_error: match &declaration[length..] {
            "" => Some(false),
            " x" => Some(true),
            _ => None,
        },
    });
    let typing = script("Typing a declaration", proof, keystrokes.collect());

    let column = proof.1.find("trans").context("the proof has no `trans`")?;
    let ask =
        |name, method, answer| Script { name, question: Some(Question { method, column, answer }), ..body.clone() };
    let questions = [
        ask("Hover after an edit", "textDocument/hover", "trans : ".to_owned()),
        ask("Completion after an edit", "textDocument/completion", format!(r#""label":"{law}""#)),
        ask("Definition after an edit", "textDocument/definition", format!(r#""line":{base_line}}}"#)),
    ];
    Ok([body, comment, field, brace, opened, typing].into_iter().chain(questions).collect())
}

/// How many declarations mention `name`, directly or through others.
fn dependents(text: &str, name: &str) -> usize {
    let mut reached = HashSet::from([name]);
    for line in text.lines() {
        let mut words = line.split(|character: char| !character.is_alphanumeric()).skip(1);
        if let Some(declared) = words.next()
            && words.any(|word| reached.contains(word))
        {
            reached.insert(declared);
        }
    }
    reached.len() - 1
}

impl Step {
    /// The lowest digit comes first, so that even the start of a name changes.
    pub fn text_in(&self, mut round: usize) -> String {
        let mut digit = || {
            let lowest = (round % 10) as u8;
            round /= 10;
            char::from(b'0' + lowest)
        };
        self.text.chars().map(|character| if character == '#' { digit() } else { character }).collect()
    }
}

#[test]
fn every_step_changes_the_text_and_every_cycle_restores_it() {
    let text = library::tower(0) + &edited_tower(1);
    let scripts = all(&text, 1).unwrap();
    for Script { name, line, steps, .. } in &scripts {
        assert_eq!(steps.last().unwrap().text, text.lines().nth(*line).unwrap(), "{name}");
        assert!(steps.windows(2).all(|pair| pair[0].text != pair[1].text && pair[0].text.is_ascii()), "{name}");
    }
    // Six types above it, two theorems at each of seven levels, and the selection.
    assert_eq!(scripts[2].note, "21 declarations depend on the type");
    assert!(scripts[1].steps[0].text_in(12).starts_with("-- Note 2100\n"));
}
