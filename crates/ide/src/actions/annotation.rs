//! Writing out the inferred type of a `def` or a `let`.

use tenon_db::{BlockView, Database};
use tenon_syntax::TextRange;

use super::{Action, Trial};
use crate::TextEdit;
use crate::goals::goals;
use crate::inferred::unannotated;

/// A printed type lacks its implicit arguments and may use names that are not in scope, so it is tried first.
pub(super) fn write_type(database: &Database, view: BlockView<'_>, asked: TextRange) -> Option<Action> {
    let is_asked = |(name, end, _): &(TextRange, _, _)| name.cover_offset(*end).intersect(asked).is_some();
    let (name, offset, type_) = unannotated(database, view).into_iter().rfind(is_asked)?;
    let edit = TextEdit::insert(offset, format!(" : {type_}"));
    // A part that an error took is printed as `?`, which would pass as a goal.
    let goals_after = goals(&database.draft(view.file, edit.range, &edit.text).block).count();
    let checks = goals_after == goals(view.block).count() && Trial::new(database, view.file, name)?.passes(&edit);
    checks.then(|| Action::rewrite("Write out the type", vec![edit]))
}
