//! Code actions.

use serde_json::json;
use tenon_ide::{Action, FileEdit};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command, Diagnostic, NumberOrString,
};

use super::edits::workspace_edit;
use crate::capabilities::Capabilities;
use crate::snapshot::Snapshot;

pub const KINDS: [CodeActionKind; 2] = [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE];

/// Its argument is an edit, which the server then asks the client to apply.
pub const APPLY_COMMAND: &str = "tenon.applyEdit";

/// Whether the client takes an action only as a command.
pub fn needs_command(client: &Capabilities) -> bool {
    !client.action_literals && client.applies_edits
}

pub fn actions(snapshot: &Snapshot, parameters: &CodeActionParams) -> Option<Vec<CodeActionOrCommand>> {
    let (client, context) = (&snapshot.capabilities, &parameters.context);
    let file = snapshot.file(&parameters.text_document.uri)?;
    let is_wanted = |kind: &CodeActionKind| context.only.as_ref().is_none_or(|only| only.iter().any(covers(kind)));
    if !snapshot.is_editable(file) || !(client.action_literals || client.applies_edits) || !KINDS.iter().any(is_wanted)
    {
        return Some(Vec::new());
    }
    let convert = |Action { title, fixes, preferred, edits }| {
        let kind = Some(if fixes.is_some() { CodeActionKind::QUICKFIX } else { CodeActionKind::REFACTOR_REWRITE });
        let kind = kind.filter(is_wanted)?;
        let edit = workspace_edit(snapshot, vec![FileEdit { file, edits }])?;
        if needs_command(client) {
            return Some(Command::new(title, APPLY_COMMAND.into(), Some(vec![json!(edit)])).into());
        }
        let mended = fixes.map(|(code, range)| {
            let (code, range) = (Some(NumberOrString::String(code.as_str().into())), snapshot.range(file, range));
            let is_mended = |shown: &&Diagnostic| shown.code == code && shown.range == range;
            context.diagnostics.iter().filter(is_mended).cloned().collect()
        });
        let is_preferred = (preferred && client.preferred_actions).then_some(true);
        let action = CodeAction { title, kind: Some(kind), edit: Some(edit), is_preferred, ..Default::default() };
        Some(CodeAction { diagnostics: mended, ..action }.into())
    };
    let found = tenon_ide::actions(&snapshot.database, file, snapshot.text_range(file, parameters.range));
    Some(found.into_iter().filter_map(convert).collect())
}

/// `refactor` covers `refactor.rewrite`, and the empty kind covers all.
fn covers(kind: &CodeActionKind) -> impl Fn(&CodeActionKind) -> bool {
    |general| {
        let rest = kind.as_str().strip_prefix(general.as_str());
        general.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }
}
