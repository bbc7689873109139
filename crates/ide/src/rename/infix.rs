//! An operator that becomes a word goes before its operands: `a ⊕ f b` is `join a (f b)`.

use std::collections::{HashMap, HashSet};

use tenon_db::{BlockView, Database};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Argument, Block, Expression, ExpressionId};
use tenon_syntax::{TextRange, TextSize, parse};

use super::{RenameRefusal, place, refuse, shown};
use crate::TextEdit;
use crate::references::survey::Mention;

/// The operator and the two operands of each infix application, inner ones first.
pub(super) fn applications(block: &Block) -> impl Iterator<Item = (ExpressionId, [Argument; 2])> {
    block.expressions.iter().filter_map(|(_, expression)| match expression {
        Expression::Apply { function, arguments, infix: true } => Some((*function, arguments[..].try_into().ok()?)),
        _ => None,
    })
}

/// `operators` are of one block, outer ones first, and so are the edits that start at one offset.
pub(super) fn to_prefix(
    database: &Database,
    operators: &[&Mention],
    new: Name,
) -> Result<Vec<TextEdit>, RenameRefusal> {
    let Some(first) = operators.first() else { return Ok(Vec::new()) };
    let view = database.block(first.owner);
    let text = database.text(view.file);
    let tokens = parse(&text[view.chunk]).syntax().descendants_with_tokens().filter_map(|part| part.into_token());
    let tokens = tokens.filter(|token| !token.kind().is_trivia());
    let tokens: Vec<TextRange> = tokens.map(|token| token.text_range() + view.chunk.start()).collect();
    let operands: HashMap<Option<Place>, _> =
        applications(view.block).map(|(operator, operands)| (Some(view.block.place(operator)), operands)).collect();
    let chained = chained(view.block);

    let mut edits = Vec::new();
    for &&Mention { spelling, location, .. } in operators {
        let [left, right] = operands[&spelling.place];
        let (index, whole) =
            (tokens.partition_point(|token| token.end() <= location.range.start()), view.range(right.place));
        let neighbours = tokens[..index].last().zip(tokens.get(index + 1));
        // What stands for a missing operand, or for a missing part of one, lies between tokens.
        let is_whole = tokens.binary_search_by_key(&whole.start(), |token| token.start()).is_ok()
            && tokens.binary_search_by_key(&whole.end(), |token| token.end()).is_ok();
        let neighbours = neighbours.filter(|(before, after)| is_whole && whole.contains_range(before.cover(**after)));
        let Some((before, after)) = neighbours else {
            return refuse(format!("the {} at {} lacks an operand", shown(spelling.name), place(database, location)));
        };
        if chained.contains(&right.place) {
            let place = place(database, location);
            return refuse(format!("the chain at {place} cannot be written with a word: split it with `&&` first"));
        }
        edits.push(TextEdit::insert(whole.start(), format!("{new} ")));
        edits.extend(enclose(view, text, left, TextRange::new(whole.start(), before.end())));
        edits.push(remove(text, location.range));
        edits.extend(enclose(view, text, right, TextRange::new(after.start(), whole.end())));
    }
    Ok(edits)
}

/// The comparisons that share an operand with another, each by the place of its second argument.
fn chained(block: &Block) -> HashSet<Place> {
    let is_link = |operator| matches!(block[operator], Expression::Prelude(name) if name.as_str() == "&&");
    let links = applications(block).filter(|(operator, _)| is_link(*operator));
    let last_argument = |comparison: Argument| match &block[comparison.value] {
        Expression::Apply { arguments, .. } => arguments.last().map(|argument| argument.place),
        _ => None,
    };
    links.flat_map(|(_, comparisons)| comparisons).filter_map(last_argument).collect()
}

/// Parentheses, unless the operand can stand as an argument. `range` is with any that it has.
fn enclose(view: BlockView<'_>, text: &str, operand: Argument, range: TextRange) -> Vec<TextEdit> {
    let is_bare = view.range(view.block.place(operand.value)) == range;
    let is_loose = matches!(view.block[operand.value], Expression::Apply { .. } | Expression::Power(_));
    match is_bare && (is_loose || text[range].starts_with('-')) {
        true => vec![TextEdit::insert(range.start(), "("), TextEdit::insert(range.end(), ")")],
        false => Vec::new(),
    }
}

/// Takes the operator out, with the spaces on one side of it.
fn remove(text: &str, operator: TextRange) -> TextEdit {
    let (before, after) = (&text[..operator.start().into()], &text[operator.end().into()..]);
    let (kept_before, kept_after) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
    if kept_after.starts_with(['\n', '\r']) {
        return TextEdit::replace(TextRange::new(TextSize::of(kept_before), operator.end()), "");
    }
    let range = TextRange::new(operator.start(), TextSize::of(text) - TextSize::of(kept_after));
    TextEdit::replace(range, if before.ends_with(char::is_whitespace) { "" } else { " " })
}
