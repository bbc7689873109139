//! `tenon explain`. Each code has a page in `explanations/`: a line that sums it up, then an example and its fix.

use tenon_db::Code;

use crate::output::{self, Output};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Arguments {
    /// A diagnostic's code, such as `type-mismatch`; without one, all are listed
    code: Option<String>,
}

/// A code that is less like any real one than this gets no suggestion.
const LEAST_LIKENESS: f64 = 0.3;

pub fn run(arguments: &Arguments) -> Status {
    let lines = match arguments.code.as_deref().map(find) {
        None => list(),
        Some(Ok(code)) => render(code),
        Some(Err(message)) => {
            output::error(&message);
            return Status::Trouble;
        }
    };
    let mut output = Output::standard();
    output.print_all(lines);
    output.finish()
}

fn find(wanted: &str) -> Result<Code, String> {
    let spelling = wanted.to_lowercase().replace('_', "-");
    // Letter pairs, so that one word of a code finds it as well as a slip does.
    let likeness = |code: &Code| strsim::sorensen_dice(&spelling, code.as_str());
    let nearest = Code::ALL.iter().copied().max_by(|left, right| likeness(left).total_cmp(&likeness(right)));
    match nearest.filter(|code| likeness(code) >= LEAST_LIKENESS) {
        Some(code) if code.as_str() == spelling => Ok(code),
        Some(code) => Err(format!("there is no code `{wanted}`; did you mean `{}`?", code.as_str())),
        None => Err(format!("there is no code `{wanted}`; `tenon explain` lists them all")),
    }
}

fn list() -> Vec<String> {
    let width = Code::ALL.iter().map(|code| code.as_str().len()).max().unwrap_or_default();
    let row = |&code: &Code| format!("{:width$}  {}", code.as_str(), page(code).lines().next().unwrap_or_default());
    Code::ALL.iter().map(row).collect()
}

/// Indentation takes the place of the fences, whose marks are for the tests.
fn render(code: Code) -> Vec<String> {
    let (mut lines, mut in_block) = (Vec::new(), false);
    for line in format!("{}: {}", code.as_str(), page(code)).lines() {
        if line.starts_with("```") {
            in_block = !in_block;
        } else {
            lines.push(if in_block && !line.is_empty() { format!("    {line}") } else { line.to_owned() });
        }
    }
    lines
}

fn page(code: Code) -> &'static str {
    macro_rules! pages {
        ($($variant:ident $name:literal,)*) => {
            match code {
                $(Code::$variant => include_str!(concat!("../../explanations/", $name, ".md")),)*
            }
        };
    }
    pages! {
        Syntax "syntax",
        Encoding "encoding",
        TooLarge "too-large",
        UnknownName "unknown-name",
        AmbiguousName "ambiguous-name",
        DuplicateName "duplicate-name",
        ImportNotFound "import-not-found",
        ImportCycle "import-cycle",
        TypeMismatch "type-mismatch",
        NotAFunction "not-a-function",
        NotARecord "not-a-record",
        UnknownField "unknown-field",
        MissingField "missing-field",
        CannotInfer "cannot-infer",
        Unproved "unproved",
        BadPattern "bad-pattern",
        MissingCase "missing-case",
        UnreachableCase "unreachable-case",
        NonTerminating "non-terminating",
        NonPositive "non-positive",
        UsesPartial "uses-partial",
        AssertionFailed "assertion-failed",
        OutOfFuel "out-of-fuel",
        Unsafe "unsafe",
        OpenGoal "open-goal",
        Result "result",
        Internal "internal",
    }
}
