//! Goals: what is wanted and what is known at the cursor, and the list of a file's open goals.

use tenon_db::{Database, File};
use tenon_elab::probe::{self, State, Variable};
use tenon_name::{Name, Place};
use tenon_syntax::TextRange;
use tenon_syntax::lowered::{Block, Expression};

use crate::Cursor;

/// What is wanted and what is known at a term.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GoalState {
    pub range: TextRange,
    /// `?` or `?name`, if the term is an open goal.
    pub goal: Option<String>,
    pub expected: Option<String>,
    /// Oldest first.
    pub variables: Vec<GoalVariable>,
    pub facts: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct GoalVariable {
    pub name: String,
    pub type_: String,
    /// That of a `let`.
    pub value: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OpenGoal {
    pub range: TextRange,
    /// `?` or `?name`.
    pub name: String,
    pub expected: Option<String>,
}

/// Of the innermost term at the cursor. A goal that the cursor only touches comes first.
pub fn goal_state(database: &Database, Cursor { file, offset }: Cursor) -> Option<GoalState> {
    let view = database.block_at(file, offset)?;
    let around = view.block.expressions.iter().filter(|(place, _)| view.range(*place).contains_inclusive(offset));
    // A function's own expected type is not known, so the cursor on it asks about the application.
    let functions = view.block.expressions.iter().filter_map(|(_, expression)| match expression {
        Expression::Apply { function: head, .. } | Expression::Select { record: head, .. } => {
            Some(view.block.place(*head))
        }
        _ => None,
    });
    let functions: std::collections::HashSet<Place> = functions.collect();
    let is_goal = |expression: &Expression| matches!(expression, Expression::Goal(_));
    let mut around: Vec<_> =
        around.filter(|(place, expression)| is_goal(expression) || !functions.contains(place)).collect();
    around.sort_by_key(|(place, expression)| (!is_goal(expression), view.range(*place).len()));
    let places: Vec<Place> = around.iter().map(|(place, _)| *place).collect();
    if places.is_empty() {
        return None;
    }
    let draft = database.draft(file, TextRange::empty(view.chunk.start()), "");
    let (place, State { expected, variables, facts }) = draft.ask(|task| probe::state(task, &places))?;
    let variable = |Variable { name, type_, value }| GoalVariable {
        name: name.to_string(),
        type_: type_.unwrap_or_else(|| "?".to_owned()),
        value,
    };
    Some(GoalState {
        range: view.range(place),
        goal: goals(view.block).find(|(own, _)| *own == place).map(|(_, name)| name),
        expected,
        variables: variables.into_iter().map(variable).collect(),
        facts,
    })
}

/// In the order of the file. Only the blocks that have one are checked.
pub fn open_goals(database: &Database, file: File) -> Vec<OpenGoal> {
    let mut found = Vec::new();
    for view in database.blocks(file).iter().map(|owner| database.block(*owner)) {
        found.extend(goals(view.block).map(|(place, name)| {
            let type_ = database.inference(view.owner).at(place).and_then(|goal| goal.type_.as_ref());
            OpenGoal { range: view.range(place), name, expected: type_.map(|type_| type_.text.clone()) }
        }));
    }
    found.sort_by_key(|goal| goal.range.start());
    found
}

pub(crate) fn goals(block: &Block) -> impl Iterator<Item = (Place, String)> {
    block.expressions.iter().filter_map(|(place, expression)| match expression {
        Expression::Goal(name) => {
            Some((*place, format!("?{}", name.as_ref().map(Name::to_string).unwrap_or_default())))
        }
        _ => None,
    })
}
