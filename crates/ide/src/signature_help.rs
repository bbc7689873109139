//! Signature help: the binders of the function whose argument the cursor is in, or is about to start.

use std::cmp::Reverse;
use std::ops::Range;

use tenon_db::{Database, Draft};
use tenon_elab::probe::{self, Call};
use tenon_name::Place;
use tenon_syntax::lowered::{Expression, ExpressionId};
use tenon_syntax::{SyntaxKind, TextRange, TextSize};

use crate::marker::{self, MARKER};
use crate::{Cursor, Markup, cursor};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignatureHelp {
    /// The function's name, its binders and its result, on one line.
    pub label: String,
    /// The binders, in bytes of `label`.
    pub parameters: Vec<Range<usize>>,
    pub active: Option<usize>,
    pub documentation: Option<Markup>,
}

pub fn signature_help(database: &Database, Cursor { file, offset }: Cursor) -> Option<SignatureHelp> {
    let (before, after) = database.text(file).split_at_checked(offset.into())?;
    let is_between = before.ends_with(|last: char| last.is_whitespace() || "([{,@".contains(last))
        && after.chars().next().is_none_or(|next| next.is_whitespace() || ")]},;".contains(next));
    let draft = database.draft(file, TextRange::empty(offset), if is_between { MARKER } else { "" });
    let inside = offset.checked_sub(draft.start)?;
    let in_comment =
        |token: tenon_syntax::SyntaxToken| matches!(token.kind(), SyntaxKind::Comment | SyntaxKind::DocComment);
    if marker::tokens_at(&draft, offset).next().is_some_and(in_comment) {
        return None;
    }
    let arguments = arguments_around(&draft, inside);
    let places: Vec<Place> = arguments.iter().map(|(place, _)| *place).collect();
    let (place, Call { function, binders, result, active }) = draft.ask(|task| probe::call(task, &places))?;

    let mut label = function.map_or_else(String::new, |name| format!("{name} : "));
    let mut parameters = Vec::new();
    for binder in binders {
        parameters.push(label.len()..label.len() + binder.len());
        label += &format!("{binder} -> ");
    }
    let (_, function) = arguments.into_iter().find(|(argument, _)| *argument == place)?;
    let documentation = documentation(database, &draft, Cursor { file, offset: name_end(&draft, function) });
    Some(SignatureHelp { label: label + &result, parameters, active: Some(active), documentation })
}

/// Innermost first, each with its function. The body of a lambda or a `match` is far enough from the call to need none.
fn arguments_around(draft: &Draft<'_>, offset: TextSize) -> Vec<(Place, ExpressionId)> {
    let block = &draft.block;
    let mut found = Vec::new();
    for (_, expression) in &block.expressions {
        let Expression::Apply { function, arguments, infix: false } = expression else { continue };
        let mut start = draft.map.range(block.place(*function)).end();
        for argument in arguments {
            // An argument's own range leaves out its parentheses.
            let range =
                TextRange::new(start.min(draft.map.range(argument.place).end()), draft.map.range(argument.place).end());
            if range.start() < offset && offset <= range.end() {
                found.push((range, block.place(argument.value), *function));
            }
            start = range.end();
        }
    }
    let has_body = |expression: &Expression| {
        matches!(expression, Expression::Lambda { .. } | Expression::Match { .. } | Expression::Bind { .. })
    };
    let bodies = block.expressions.iter().filter(|(_, expression)| has_body(expression));
    let bodies = bodies
        .map(|(place, _)| draft.map.range(*place))
        .filter(|range| range.start() < offset && offset <= range.end());
    let nearest = bodies.max_by_key(|range| (range.start(), Reverse(range.end())));
    found.retain(|(range, ..)| nearest.is_none_or(|body| body.start() <= range.start()));
    found.sort_by_key(|(range, ..)| range.len());
    found.into_iter().map(|(_, argument, function)| (argument, function)).collect()
}

/// It lies before the cursor, so the draft and the file agree on it.
fn name_end(draft: &Draft<'_>, mut function: ExpressionId) -> TextSize {
    while let Expression::Apply { function: inner, .. } = draft.block[function] {
        function = inner;
    }
    draft.range(draft.block.place(function)).end()
}

fn documentation(database: &Database, draft: &Draft<'_>, name: Cursor) -> Option<Markup> {
    let cursor::Meaning::Occurrences(found) = cursor::find(database, name)?.meaning else { return None };
    found.iter().find_map(|occurrence| marker::documentation(database, draft, occurrence.subject))
}
