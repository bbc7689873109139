//! The last lines of a check.

use anstream::adapter::strip_str;
use clap::builder::styling::AnsiColor;
use tenon_db::{Code, Severity};

use crate::project::Outcome;
use crate::status::Status;

pub fn render(outcome: &Outcome, unreadable_paths: usize, colour: bool) -> String {
    let codes = || outcome.diagnostics.iter().map(|diagnostic| diagnostic.code);
    let errors = codes().filter(|code| code.severity() == Severity::Error).count();
    let goals = codes().filter(|&code| code == Code::OpenGoal).count();
    let warnings = codes().filter(|code| code.severity() == Severity::Warning).count() - goals;

    let mut parts = vec![if errors == 0 { "no errors".to_owned() } else { counted(errors, "error") }];
    let others = [(goals, "open goal"), (warnings, "warning"), (unreadable_paths, "unreadable path")];
    parts.extend(others.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)));

    let style = if outcome.status == Status::Success { AnsiColor::Green } else { AnsiColor::Red }.on_default().bold();
    let mut text = format!("Checked {}: {style}{}{style:#}.", counted(outcome.files, "file"), parts.join(", "));
    if let Some(first) = codes().find(|code| code.severity() == Severity::Error) {
        text += &format!("\nFor an example and its fix, run `tenon explain {}`.", first.as_str());
    }
    if colour { text } else { strip_str(&text).to_string() }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
