//! The programs that check a workload, and what their answers mean.

use std::{
    fmt, fs,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use anyhow::{Context, Result};
use serde_json::Value;

use super::{
    process::{self, Caps, Cost, Run},
    samples::{self, Repeats},
};
use crate::workloads::Language;

const TENON_REPEATS: Repeats = Repeats::exactly(11);
const PEER_REPEATS: Repeats = Repeats { least: 1, most: 5, within: Duration::from_secs(6) };

pub struct Checker {
    pub language: Language,
    /// `None` if it is not installed.
    program: Option<PathBuf>,
    arguments: &'static [&'static str],
    caps: Caps,
}

/// Why a checker did not accept a file.
#[derive(Debug, PartialEq)]
pub enum Failure {
    NotInstalled,
    /// Tenon's first error.
    Refused {
        code: String,
        message: String,
    },
    /// It would have cost more than this.
    OutOfTime(Cost),
    Other(String),
}

pub type Verdict = Result<Cost, Failure>;

impl Checker {
    pub fn tenon(program: PathBuf, caps: Caps) -> Self {
        Self { language: Language::Tenon, program: Some(program), arguments: &["check", "--format=json"], caps }
    }

    pub fn peers(caps: Caps) -> [Self; 2] {
        let peer = |language, name, arguments| Self { language, program: which::which(name).ok(), arguments, caps };
        [peer(Language::Coq, "coqc", &["-q", "-noglob"]), peer(Language::Agda, "agda", &[])]
    }

    pub fn is_installed(&self) -> bool {
        self.program.is_some()
    }

    /// Checks a copy of `file` in an empty folder, where no cache of an earlier run can help.
    pub fn check(&self, file: &Path) -> Result<Verdict> {
        let Some(program) = &self.program else { return Ok(Err(Failure::NotInstalled)) };
        let folder = tempfile::tempdir()?;
        let name = file.file_name().context("a workload has no file name")?;
        fs::copy(file, folder.path().join(name)).with_context(|| format!("cannot copy {}", file.display()))?;
        let mut command =
            if self.language == Language::Tenon { Command::new(program) } else { with_largest_stack(program) };
        command.args(self.arguments).arg(name).current_dir(&folder);
        Ok(match process::run(command, self.caps)? {
            Run::Ended { status, output, cost } if status.success() => match self.language {
                Language::Agda if !has_agda_checked(&output, file) => {
                    Err(Failure::Other("it did not say that it checked the file, and may have used a cache".into()))
                }
                _ => Ok(cost),
            },
            Run::Ended { status, output, .. } => Err(first_error(&output).unwrap_or_else(|| {
                let last_line = output.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("no output");
                Failure::Other(format!("failed with {status}: {last_line}"))
            })),
            Run::OutOfTime(so_far) => Err(Failure::OutOfTime(so_far)),
            Run::OutOfMemory => {
                Err(Failure::Other(format!("stopped at the cap of {} MB", self.caps.bytes / 1_000_000)))
            }
        })
    }

    /// The median time and the highest peak of several checks, all of which must succeed.
    pub fn time(&self, file: &Path) -> Result<Verdict> {
        let repeats = if self.language == Language::Tenon { TENON_REPEATS } else { PEER_REPEATS };
        let costs: Result<Result<Vec<_>, _>> = repeats.rounds().map(|_| self.check(file)).collect();
        Ok(costs?.map(|costs| samples::summary(&costs)))
    }
}

/// Agda names each module that it checks, and is silent about one that it loads from an interface file.
fn has_agda_checked(output: &str, file: &Path) -> bool {
    let announcement = format!("Checking {} (", file.file_stem().unwrap_or_default().display());
    output.lines().any(|line| line.starts_with(&announcement))
}

/// Tenon makes its own stacks. Coq uses the one that it is given, and would overflow the usual one.
fn with_largest_stack(program: &Path) -> Command {
    if !cfg!(unix) {
        return Command::new(program);
    }
    let mut command = Command::new("/bin/sh");
    command.args(["-c", r#"ulimit -s "$(ulimit -H -s)"; exec "$@""#, "sh"]).arg(program);
    command
}

fn first_error(output: &str) -> Option<Failure> {
    let mut diagnostics = output.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let error = diagnostics.find(|diagnostic| diagnostic["severity"] == "error")?;
    let message = format!("line {}: {}", error["line"], error["message"].as_str()?.lines().next()?);
    Some(Failure::Refused { code: error["code"].as_str()?.to_owned(), message })
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotInstalled => write!(formatter, "not installed"),
            Self::Refused { code, message } => write!(formatter, "refused with `{code}` at {message}"),
            Self::OutOfTime(so_far) => write!(formatter, "stopped at the cap of {} s", so_far.time.as_secs()),
            Self::Other(reason) => write!(formatter, "{reason}"),
        }
    }
}

impl std::error::Error for Failure {}

#[test]
fn agda_must_have_checked_the_file_itself() {
    let file = Path::new("scale-1/Wide.agda");
    assert!(has_agda_checked("Checking Wide (/tmp/Wide.agda).\n", file));
    assert!(!has_agda_checked(" Checking Agda.Builtin.Equality (Equality.agda).\n", file));
    assert!(!has_agda_checked("", file));
}

#[test]
fn a_refusal_is_the_first_error_and_a_crash_is_none() {
    let output = r#"{"severity":"warning","code":"open-goal","line":1,"message":"a goal"}
{"severity":"error","code":"type-mismatch","line":7,"message":"not an Int\nbut a String"}"#;
    assert_eq!(first_error(output).unwrap().to_string(), "refused with `type-mismatch` at line 7: not an Int");
    assert_eq!(first_error("thread 'main' panicked"), None);
}
