//! `tenon/goal` and `tenon/goals`.

use serde::Deserialize;
use serde_json::{Value, json};
use tenon_ide::{GoalVariable, OpenGoal};
use tower_lsp::lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams};

use crate::snapshot::Snapshot;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct GoalsParams {
    pub text_document: TextDocumentIdentifier,
}

pub fn at_cursor(snapshot: &Snapshot, place: &TextDocumentPositionParams) -> Option<Value> {
    let cursor = snapshot.cursor(place)?;
    let state = tenon_ide::goal_state(&snapshot.database, cursor)?;
    let variable = |each: &GoalVariable| json!({ "name": each.name, "type": each.type_, "value": each.value });
    Some(json!({
        "range": snapshot.range(cursor.file, state.range),
        "goal": state.goal,
        "expected": state.expected,
        "variables": Value::from_iter(state.variables.iter().map(variable)),
        "facts": state.facts,
    }))
}

pub fn in_file(snapshot: &Snapshot, document: &TextDocumentIdentifier) -> Vec<Value> {
    let Some(file) = snapshot.file(&document.uri) else { return Vec::new() };
    let convert = |goal: OpenGoal| {
        let range = snapshot.range(file, goal.range);
        json!({ "range": range, "name": goal.name, "expected": goal.expected })
    };
    tenon_ide::open_goals(&snapshot.database, file).into_iter().map(convert).collect()
}
