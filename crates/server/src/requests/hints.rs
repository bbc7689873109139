//! What an editor shows among the text: inlay hints and the Run lens.

use serde_json::json;
use tenon_ide::HintKind;
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint, InlayHintKind, InlayHintParams, TextDocumentIdentifier};

use crate::capabilities::RUN_COMMAND;
use crate::snapshot::Snapshot;

pub fn inlay_hints(snapshot: &Snapshot, parameters: &InlayHintParams) -> Option<Vec<InlayHint>> {
    let file = snapshot.file(&parameters.text_document.uri)?;
    let range = snapshot.text_range(file, parameters.range);
    let convert = |hint: tenon_ide::InlayHint| InlayHint {
        position: snapshot.position(file, hint.offset),
        label: hint.label.into(),
        kind: match hint.kind {
            HintKind::Type => Some(InlayHintKind::TYPE),
            HintKind::ImplicitArgument => Some(InlayHintKind::PARAMETER),
            HintKind::Result => None,
        },
        tooltip: hint.whole.map(Into::into),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        data: None,
    };
    let hints = tenon_ide::inlay_hints(&snapshot.database, file, range, snapshot.settings.hints);
    Some(hints.into_iter().map(convert).collect())
}

pub fn lenses(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Option<Vec<CodeLens>> {
    let file = snapshot.file(&document.uri)?;
    let main = tenon_ide::run_lens(&snapshot.database, file).filter(|_| snapshot.capabilities.runs_files);
    let command = Command::new("Run".into(), RUN_COMMAND.into(), Some(vec![json!(document.uri)]));
    let lens = main.map(|name| CodeLens { range: snapshot.range(file, name), command: Some(command), data: None });
    Some(lens.into_iter().collect())
}
