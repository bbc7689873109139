//! The repairs that diagnostics bring with them: a spelling, the missing fields, the missing arms.

use tenon_db::{Code, Database, Diagnostic, Draft};
use tenon_elab::{Repair, quoted};
use tenon_name::Name;
use tenon_syntax::lowered::{Expression, ValueItem};
use tenon_syntax::{SyntaxKind, SyntaxNode, TextRange};

use super::Action;
use super::layout::{Layout, List};
use crate::{TextEdit, marker};

/// `alone` says that the diagnostic has no other action.
pub(super) fn repair(database: &Database, diagnostic: &Diagnostic, asked: TextRange, alone: bool) -> Option<Action> {
    let (repair, file, range) = (diagnostic.repair.as_ref()?, diagnostic.location.file, diagnostic.location.range);
    // Missing arms are reported at the keyword, and offered anywhere in the match.
    if range.intersect(asked).is_none() && !matches!(repair, Repair::Arms(_)) {
        return None;
    }
    let (draft, layout) = (database.draft(file, TextRange::empty(range.start()), ""), Layout(database.text(file)));
    let parent = marker::tokens_at(&draft, range.start()).last()?.parent()?;
    let action = match repair {
        Repair::Spelling(meant) => {
            let text = respelt(&parent, &layout.0[range], meant, diagnostic.code);
            Action::rewrite(format!("Change to {}", quoted(meant)), vec![TextEdit::replace(range, text)])
        }
        Repair::Fields { order, missing } => {
            let list = List::of(&parent, draft.start).filter(|_| parent.kind() == SyntaxKind::Record)?;
            let title = match missing[..] {
                [only] => format!("Add the missing field {}", quoted(order[only])),
                _ => format!("Add the {} missing fields", missing.len()),
            };
            Action::rewrite(title, layout.insert(&list, &placed_fields(&draft, range, &list, order, missing), false))
        }
        Repair::Arms(patterns) => {
            (parent.text_range() + draft.start).intersect(asked).filter(|_| parent.kind() == SyntaxKind::Match)?;
            let list = List::of(&parent, draft.start)?;
            let arms: Vec<_> = patterns.iter().map(|pattern| (list.items.len(), format!("{pattern} => ?"))).collect();
            let title = match arms.len() {
                1 => "Add the missing arm".to_owned(),
                count => format!("Add the {count} missing arms"),
            };
            Action::rewrite(title, layout.insert(&list, &arms, true))
        }
    };
    Some(action.fixing(diagnostic, alone))
}

/// `{ x }` names a field and a variable, of which only one was wrong. An infix name keeps its place between operands.
fn respelt(parent: &SyntaxNode, written: &str, meant: &str, code: Code) -> String {
    let item = parent.parent().filter(|item| matches!(item.kind(), SyntaxKind::Assignment | SyntaxKind::FieldPattern));
    let is_pun = item.is_some_and(|item| item.children_with_tokens().all(|part| part.kind() != SyntaxKind::Equals));
    match code {
        Code::UnknownField if is_pun => format!("{meant} = {written}"),
        _ if is_pun => format!("{written} = {meant}"),
        _ if parent.kind() == SyntaxKind::Infix => meant.trim_matches(['(', ')']).to_owned(),
        _ => meant.to_owned(),
    }
}

/// Each missing field goes before the first written one that follows it in the type, and after those placed so far.
fn placed_fields(
    draft: &Draft<'_>,
    record: TextRange,
    list: &List,
    order: &[Name],
    missing: &[usize],
) -> Vec<(usize, String)> {
    let items = draft.block.expressions.iter().find_map(|(place, expression)| match expression {
        Expression::Record { items, .. } if draft.range(*place) == record && items.len() == list.items.len() => {
            Some(&items[..])
        }
        _ => None,
    });
    let slot = |item: &ValueItem| match item {
        ValueItem::Field { label, .. } => order.iter().position(|name| *name == label.name),
        ValueItem::Spread(_) => None,
    };
    let slots: Vec<Option<usize>> = items.unwrap_or_default().iter().map(slot).collect();
    let place = |&absent: &usize| {
        let index = slots.iter().position(|slot| *slot > Some(absent)).unwrap_or(list.items.len());
        (index, format!("{} = ?", order[absent]))
    };
    missing.iter().map(place).collect()
}
