//! An expression that stands in no file, evaluated as if it were an `#eval` at the end of one.

use std::path::Path;

use tenon_elab::{Code, Task};
use tenon_kernel::{Origin, Owner};
use tenon_syntax::lowered::Item;

use crate::check::Finished;
use crate::database::Queries;
use crate::diagnostics::Hints;
use crate::fault::contain;
use crate::modules::options;
use crate::resolve::NamesBefore;
use crate::source::Source;
use crate::{Database, Diagnostic, File, Location, on_large_stack};

/// No block has this number, since salsa's ids stop short of it.
const EXPRESSION: Owner = Owner(u64::MAX);

/// A position after every block.
const END: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Tenon,
    Json,
}

impl Database {
    /// The normal form of `expression` in the scope of `file`, or what is wrong with it.
    ///
    /// The diagnostics lie in a file with the path `<expression>`, whose text is that of the latest expression.
    pub fn evaluate(&mut self, file: File, expression: &str, notation: Notation) -> Result<String, Vec<Diagnostic>> {
        let shown = self.file_at(Path::new("<expression>"));
        self.set_source(shown, Source::unparsed(expression.into()));
        on_large_stack(|| self.evaluate_shown(file, shown, notation))
    }

    fn evaluate_shown(&self, file: File, shown: File, notation: Notation) -> Result<String, Vec<Diagnostic>> {
        let tree = tenon_syntax::parse_expression(self.text(shown));
        let (block, map) = match tenon_syntax::lower(&tree) {
            (Item::Block(block), map) if tree.errors().is_empty() => (block, map),
            _ => return Err(tree.errors().iter().map(|error| Diagnostic::of_syntax(shown, 0.into(), error)).collect()),
        };
        let (names, globals) = (&NamesBefore { database: self, file, position: END }, &Finished::all(self));
        let task = Task { owner: EXPRESSION, block: &block, names, globals, options: options(self, file.0) };
        let outcome = contain(|| match notation {
            Notation::Tenon => normal_form(task),
            Notation::Json => tenon_elab::evaluate_to_json(task),
        });
        outcome.unwrap_or_else(|fault| Err(vec![fault.report(&block)])).map_err(|found| {
            let locate = |origin: Origin| match origin.owner {
                EXPRESSION => Location { file: shown, range: map.range(origin.place) },
                _ => self.location(origin),
            };
            let mut hints = Hints::new(self, file);
            let place = |found| Diagnostic::of_checker(found, EXPRESSION, locate, hints.for_diagnostic(found, END));
            let mut diagnostics: Vec<Diagnostic> = found.iter().map(place).collect();
            diagnostics.sort_by_key(Diagnostic::start);
            diagnostics
        })
    }
}

fn normal_form(task: Task<'_>) -> Result<String, Vec<tenon_elab::Diagnostic>> {
    let diagnostics = tenon_elab::check(task, None).diagnostics;
    let (mut results, problems): (Vec<_>, Vec<_>) =
        diagnostics.into_iter().partition(|found| found.code == Code::Result);
    match results.pop() {
        Some(result) if !problems.iter().any(|problem| crate::diagnostics::is_failure(problem.code)) => {
            Ok(result.title)
        }
        _ => Err(problems),
    }
}
