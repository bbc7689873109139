//! Folding ranges and selection ranges.

use std::cmp::Reverse;

use tenon_ide::{Cursor, Fold, FoldKind};
use tower_lsp::lsp_types::{
    FoldingRange, FoldingRangeKind, Range, SelectionRange, SelectionRangeParams, TextDocumentIdentifier,
};

use crate::snapshot::Snapshot;

/// Each step nests the reply one deeper, and clients limit that.
const MAX_SELECTION_STEPS: usize = 64;

pub fn folding(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Option<Vec<FoldingRange>> {
    let (file, client) = (snapshot.file(&document.uri)?, &snapshot.capabilities);
    let convert = |Fold { range, kind }| {
        let Range { start, end } = snapshot.range(file, range);
        let is_known =
            |name: &str| client.fold_kinds.as_ref().is_none_or(|kinds| kinds.iter().any(|kind| kind == name));
        let column = |column| (!client.folds_only_lines).then_some(column);
        FoldingRange {
            start_line: start.line,
            start_character: column(start.character),
            // Hiding the line of the closing bracket would hide what follows it.
            end_line: end.line - u32::from(client.folds_only_lines && kind == FoldKind::Brackets),
            end_character: column(end.character),
            kind: match kind {
                FoldKind::Comments if is_known("comment") => Some(FoldingRangeKind::Comment),
                FoldKind::Imports if is_known("imports") => Some(FoldingRangeKind::Imports),
                _ => None,
            },
            collapsed_text: None,
        }
    };
    let mut folds: Vec<FoldingRange> = tenon_ide::folds(&snapshot.database, file).into_iter().map(convert).collect();
    if client.folds_only_lines {
        folds.retain(|fold| fold.start_line < fold.end_line);
        folds.dedup_by_key(|fold| fold.start_line);
    }
    if let Some(limit) = client.fold_limit.filter(|&limit| limit < folds.len()) {
        folds.sort_by_key(|fold| Reverse(fold.end_line - fold.start_line));
        folds.truncate(limit);
        folds.sort_by_key(|fold| (fold.start_line, fold.start_character));
    }
    Some(folds)
}

pub fn selection(snapshot: &Snapshot, parameters: &SelectionRangeParams) -> Option<Vec<SelectionRange>> {
    let file = snapshot.file(&parameters.text_document.uri)?;
    let chain = |&position| {
        let cursor = Cursor { file, offset: snapshot.offset(file, position) };
        let mut steps = tenon_ide::selection_ranges(&snapshot.database, cursor);
        if steps.len() > MAX_SELECTION_STEPS {
            // The declaration and the file are kept.
            steps.drain(MAX_SELECTION_STEPS - 2..steps.len() - 2);
        }
        steps.into_iter().rev().fold(None, |parent: Option<SelectionRange>, step| {
            Some(SelectionRange { range: snapshot.range(file, step), parent: parent.map(Box::new) })
        })
    };
    parameters.positions.iter().map(chain).collect()
}
