//! Signature help.

use std::ops::Range;

use tenon_syntax::LineIndex;
use tower_lsp::lsp_types::{
    ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation, TextDocumentPositionParams,
};

use crate::snapshot::Snapshot;

pub fn help(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<SignatureHelp> {
    let client = &snapshot.capabilities;
    let help = tenon_ide::signature_help(&snapshot.database, snapshot.cursor(place)?)?;
    let columns = LineIndex::new(&help.label);
    let parameter = |bytes: &Range<usize>| {
        let offsets = [bytes.start, bytes.end].map(|offset| columns.position(offset, client.unit).column);
        let label = match client.signature_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(help.label[bytes.clone()].to_owned()),
        };
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        parameters: Some(help.parameters.iter().map(parameter).collect()),
        documentation: help.documentation.map(|content| super::documentation(&content, &client.signature_format)),
        active_parameter: None,
        label: help.label,
    };
    // With no index at all, a client marks the first.
    let active = help.active.unwrap_or(help.parameters.len());
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}
