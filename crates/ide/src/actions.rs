//! Code actions: repairs of diagnostics, writing out a type, and steps at a goal.

mod annotation;
mod imports;
mod layout;
mod repairs;
mod steps;

use tenon_db::{Code, Database, File};
use tenon_syntax::TextRange;

use crate::TextEdit;
use crate::marker::blocks_in;

/// A long selection asks about its first few declarations.
const BLOCK_LIMIT: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    /// The diagnostic that it mends. An action with none is a rewrite.
    pub fixes: Option<(Code, TextRange)>,
    pub preferred: bool,
    /// In the file that was asked about, ordered and apart.
    pub edits: Vec<TextEdit>,
}

impl Action {
    fn rewrite(title: impl Into<String>, edits: Vec<TextEdit>) -> Action {
        Action { title: title.into(), fixes: None, preferred: false, edits }
    }

    fn fixing(self, diagnostic: &tenon_db::Diagnostic, preferred: bool) -> Action {
        Action { fixes: Some((diagnostic.code, diagnostic.location.range)), preferred, ..self }
    }
}

/// The repairs come first.
pub fn actions(database: &Database, file: File, range: TextRange) -> Vec<Action> {
    if database.is_built_in(file) || database.text(file).get(std::ops::Range::<usize>::from(range)).is_none() {
        return Vec::new();
    }
    let views: Vec<_> = blocks_in(database, file, range).take(BLOCK_LIMIT).collect();
    let mut diagnostics = database.outline_diagnostics(file);
    diagnostics.extend(views.iter().flat_map(|view| database.block_diagnostics(view.owner)));
    // The innermost of several records or matches around the cursor is the one that is meant.
    diagnostics.sort_by_key(|diagnostic| diagnostic.location.range.len());
    let mut actions = Vec::new();
    for diagnostic in &diagnostics {
        let imports = imports::of_unknown_name(database, diagnostic, range);
        let repair = repairs::repair(database, diagnostic, range, imports.is_empty());
        actions.extend(imports.into_iter().chain(repair));
    }
    for view in views {
        actions.extend(steps::at_goal(database, view, range));
        actions.extend(annotation::write_type(database, view, range));
    }
    actions
}

/// Tries edits to one declaration, and lets through those that bring no new error.
struct Trial<'database> {
    database: &'database Database,
    file: File,
    errors: Vec<Code>,
}

impl<'database> Trial<'database> {
    /// Nothing for a declaration that runs out of fuel, since each try would too.
    fn new(database: &'database Database, file: File, at: TextRange) -> Option<Trial<'database>> {
        let errors = database.draft(file, at, &database.text(file)[at]).errors();
        (!errors.contains(&Code::OutOfFuel)).then_some(Trial { database, file, errors })
    }

    fn passes(&self, edit: &TextEdit) -> bool {
        let mut allowed = self.errors.iter();
        self.database
            .draft(self.file, edit.range, &edit.text)
            .errors()
            .iter()
            .all(|code| allowed.any(|old| old == code))
    }
}
