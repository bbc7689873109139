//! Goals.

use tenon_db::{Database, File};
use tenon_syntax::TextRange;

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

pub fn goal_state(_: &Database, _: Cursor) -> Option<GoalState> {
    None
}

/// In the order of the file.
pub fn open_goals(_: &Database, _: File) -> Vec<OpenGoal> {
    Vec::new()
}
