//! Diagnostics with their real ranges. They are put together outside the queries, which must not see offsets.

mod declarations;
mod hints;
mod imports;

pub(crate) use hints::Hints;
use tenon_elab::{Code, Repair, Severity};
use tenon_kernel::{Origin, Owner};
use tenon_syntax::{ErrorCode, SyntaxError, TextRange, TextSize};

use crate::check::check;
use crate::database::{Queries, State};
use crate::items::Block;
use crate::{Database, File, on_large_stack};

/// A range of bytes in a file's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: File,
    pub range: TextRange,
}

/// In its prose, source text stands between backticks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub location: Location,
    /// One line that can stand alone. For a [`Code::Result`], the type or the value and nothing else.
    pub title: String,
    pub notes: Vec<String>,
    pub hint: Option<String>,
    /// Other places that bear on it, each with its label. They may lie in any file, also a built-in one.
    pub related: Vec<(Location, String)>,
    pub repair: Option<Repair>,
}

pub(crate) fn is_failure(code: Code) -> bool {
    code.severity() == Severity::Error || code == Code::OpenGoal
}

impl Diagnostic {
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// Whether it is an error or an open goal, either of which makes a check fail.
    pub fn is_failure(&self) -> bool {
        is_failure(self.code)
    }

    /// The key that diagnostics are ordered by.
    pub fn start(&self) -> TextSize {
        self.location.range.start()
    }

    /// The title, the notes and the hint, as lines of plain text. Of a result, the title alone.
    pub fn message(&self) -> String {
        if self.code == Code::Result {
            return self.title.clone();
        }
        let hint = self.hint.as_ref().map(|hint| format!("hint: {hint}"));
        let lines: Vec<&str> = [&self.title].into_iter().chain(&self.notes).chain(&hint).map(String::as_str).collect();
        lines.join("\n")
    }

    fn new(code: Code, location: Location, title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            location,
            title: title.into(),
            notes: Vec::new(),
            hint: None,
            related: Vec::new(),
            repair: None,
        }
    }

    fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    fn hint(self, hint: impl Into<Option<String>>) -> Diagnostic {
        Diagnostic { hint: hint.into(), ..self }
    }

    fn suggest(self, meant: Option<impl std::fmt::Display>) -> Diagnostic {
        let Some(meant) = meant else { return self };
        Diagnostic { repair: Some(Repair::Spelling(meant.to_string())), ..self.hint(tenon_elab::did_you_mean(meant)) }
    }

    fn related(mut self, location: Location, label: impl Into<String>) -> Diagnostic {
        self.related.push((location, label.into()));
        self
    }

    pub(crate) fn of_syntax(file: File, chunk_start: TextSize, error: &SyntaxError) -> Diagnostic {
        let code = match error.code {
            ErrorCode::Syntax => Code::Syntax,
            ErrorCode::Encoding => Code::Encoding,
            ErrorCode::TooLarge => Code::TooLarge,
        };
        Diagnostic::new(code, Location { file, range: error.range + chunk_start }, &error.message)
            .hint(error.hint.clone())
    }

    pub(crate) fn of_checker(
        found: &tenon_elab::Diagnostic,
        owner: Owner,
        locate: impl Fn(Origin) -> Location,
        hint: Option<hints::Hint>,
    ) -> Diagnostic {
        let mut related: Vec<_> =
            found.related.iter().map(|(origin, label)| (locate(*origin), label.clone())).collect();
        related.extend(hint.as_ref().and_then(|hint| Some((locate(hint.declared?), "declared here".to_owned()))));
        Diagnostic {
            code: found.code,
            location: locate(Origin { owner, place: found.place }),
            title: found.title.clone(),
            notes: found.notes.clone(),
            repair: found.repair.clone().or(hint.as_ref().and_then(|hint| hint.spelling.clone()).map(Repair::Spelling)),
            hint: found.hint.clone().or(hint.map(|hint| hint.text)),
            related,
        }
    }
}

impl Database {
    /// All the diagnostics of a file, in order of position: its [`Database::outline_diagnostics`] and the
    /// [`Database::block_diagnostics`] of each block. Blocks that are not checked yet are checked on this thread.
    pub fn diagnostics(&self, file: File) -> Vec<Diagnostic> {
        on_large_stack(|| {
            let mut diagnostics = self.outline_diagnostics(file);
            let mut hints = Hints::new(self, file);
            for owner in self.unsettled_blocks(file) {
                self.add_block_diagnostics(owner, &mut hints, &mut diagnostics);
            }
            diagnostics.sort_by_key(Diagnostic::start);
            diagnostics
        })
    }

    /// Those that need no checking, in order of position: of encoding, syntax, imports, options and repeated names.
    pub fn outline_diagnostics(&self, file: File) -> Vec<Diagnostic> {
        if let State::Undecodable(error) = file.0.state(self) {
            return vec![Diagnostic::of_syntax(file, TextSize::new(0), error)];
        }
        on_large_stack(|| {
            let mut diagnostics = Vec::new();
            let source = self.source(file);
            for &(chunk, ref piece) in &source.chunks {
                let place = |error| Diagnostic::of_syntax(file, source.range_of(chunk).start(), error);
                diagnostics.extend(piece.parsed().errors.iter().map(place));
            }
            diagnostics.extend(self.import_diagnostics(file));
            diagnostics.extend(self.option_diagnostics(file));
            diagnostics.extend(self.repeat_diagnostics(file));
            diagnostics.sort_by_key(Diagnostic::start);
            diagnostics
        })
    }

    /// The blocks that may have diagnostics, in the order of the file. The others are known to have none.
    pub fn unsettled_blocks(&self, file: File) -> Vec<Owner> {
        let blocks = self.blocks(file);
        self.settled().map_or_else(|| blocks.to_vec(), |settled| settled.unsettled(blocks))
    }

    /// What the checker says about one block, in order of position.
    pub fn block_diagnostics(&self, owner: Owner) -> Vec<Diagnostic> {
        on_large_stack(|| {
            let mut diagnostics = Vec::new();
            self.add_block_diagnostics(owner, &mut Hints::new(self, Block::of(owner).file(self)), &mut diagnostics);
            diagnostics.sort_by_key(Diagnostic::start);
            diagnostics
        })
    }

    fn add_block_diagnostics(&self, owner: Owner, hints: &mut Hints<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let block = Block::of(owner);
        let all = &check(self, block).diagnostics;
        self.settled().filter(|_| all.is_empty()).into_iter().for_each(|settled| settled.settle(owner));
        for found in all {
            let hint = hints.for_diagnostic(found, block.position(self));
            diagnostics.push(Diagnostic::of_checker(found, owner, |origin| self.location(origin), hint));
        }
    }
}
