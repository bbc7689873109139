//! Inlay hints: inferred types, implicit arguments, and the results of `#eval` and `#check`.

use tenon_db::{BlockView, Code, Database, File};
use tenon_syntax::lowered::DeclarationKind;
use tenon_syntax::{TextRange, TextSize};

use crate::edit::line_stop;
use crate::inferred::unannotated;
use crate::marker::blocks_in;

const TYPE_CHARACTERS: usize = 48;
const RESULT_CHARACTERS: usize = 100;
const WHOLE_BYTES: usize = 4000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct HintSettings {
    pub types: bool,
    pub implicit_arguments: bool,
    pub results: bool,
}

impl Default for HintSettings {
    fn default() -> HintSettings {
        HintSettings { types: true, implicit_arguments: false, results: true }
    }
}

/// It is shown with a space before it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    /// Short, and on one line.
    pub label: String,
    /// Plain text, where the label had to be cut.
    pub whole: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HintKind {
    Type,
    ImplicitArgument,
    Result,
}

/// In the order of the text.
pub fn inlay_hints(database: &Database, file: File, range: TextRange, settings: HintSettings) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for view in blocks_in(database, file, range) {
        if settings.types {
            let hint = |(_, offset, type_)| hint(offset, HintKind::Type, &format!(": {type_}"));
            hints.extend(unannotated(database, view).into_iter().map(hint));
        }
        if settings.implicit_arguments {
            hints.extend(implicit_arguments(database, view));
        }
        if settings.results {
            hints.extend(result(database, view));
        }
    }
    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn hint(offset: TextSize, kind: HintKind, text: &str) -> InlayHint {
    let limit = if kind == HintKind::Result { RESULT_CHARACTERS } else { TYPE_CHARACTERS };
    match text.char_indices().nth(limit) {
        None => InlayHint { offset, kind, label: text.to_owned(), whole: None },
        Some((end, _)) => {
            let kept = &text[..text.floor_char_boundary(WHOLE_BYTES)];
            let whole = format!("{kept}{}", if kept.len() < text.len() { "…" } else { "" });
            InlayHint { offset, kind, label: format!("{}…", text[..end].trim_end()), whole: Some(whole) }
        }
    }
}

/// Only where they could be written, so not after an infix operator or for the `bind` of a `do`.
fn implicit_arguments(database: &Database, view: BlockView<'_>) -> Vec<InlayHint> {
    use tenon_syntax::lowered::Expression::{Apply, Bind};
    let unwritable = view.block.expressions.iter().flat_map(|(_, expression)| match expression {
        Apply { function, arguments, infix: true } => {
            arguments.iter().map(|argument| argument.place).take(1).chain([view.block.place(*function)]).collect()
        }
        Bind { statement, .. } => vec![*statement],
        _ => Vec::new(),
    });
    let unwritable: std::collections::HashSet<_> = unwritable.collect();
    let written = database.filled(view.owner).arguments.iter().filter(|(place, _)| !unwritable.contains(place));
    let hints = written.map(|(place, arguments)| {
        let arguments: Vec<String> = arguments.iter().map(|argument| format!("@{argument}")).collect();
        hint(view.range(*place).end(), HintKind::ImplicitArgument, &arguments.join(" "))
    });
    hints.collect()
}

fn result(database: &Database, view: BlockView<'_>) -> Option<InlayHint> {
    let command = view.block.declarations.first()?;
    let lead = match command.kind {
        DeclarationKind::Check(_) => ":",
        DeclarationKind::Eval(_) => "=",
        _ => return None,
    };
    let result = database.block_diagnostics(view.owner).into_iter().find(|found| found.code == Code::Result)?;
    let end = line_stop(database.text(view.file), view.range(command.place).end());
    Some(hint(end, HintKind::Result, &format!("{lead} {}", result.title)))
}
