//! How each reference is written under the new name.

use std::collections::HashMap;

use tenon_db::{Database, File, Location, SpellingRole};
use tenon_name::{Name, is_name_continue};
use tenon_syntax::TextRange;

use super::{RenameRefusal, infix};
use crate::references::Uses;
use crate::references::survey::Mention;
use crate::{FileEdit, TextEdit};

pub(super) fn plan(database: &Database, uses: &Uses, new: Name) -> Result<Vec<FileEdit>, RenameRefusal> {
    let mut by_file: HashMap<File, Vec<TextEdit>> = HashMap::new();
    for imported in &uses.imported {
        let Location { file, range } = imported.location;
        by_file.entry(file).or_default().push(match imported.is_shared {
            true => TextEdit::insert(range.end(), format!(", {new}")),
            false => TextEdit::replace(range, new.to_string()),
        });
    }
    for block in uses.mentions.chunk_by(|first, second| first.owner == second.owner) {
        let edits = by_file.entry(block[0].location.file).or_default();
        let becomes_prefix = |mention: &&Mention| mention.spelling.role == SpellingRole::Infix && !new.is_operator();
        let (infixes, others): (Vec<&Mention>, Vec<&Mention>) = block.iter().partition(becomes_prefix);
        edits.extend(infix::to_prefix(database, &infixes, new)?);
        for same_text in others.chunk_by(|first, second| first.location == second.location) {
            edits.push(TextEdit::replace(same_text[0].location.range, respelt(database, same_text, new)));
        }
    }
    let tidy = |(file, edits)| FileEdit { file, edits: tidy(database.text(file), edits) };
    let mut planned: Vec<FileEdit> = by_file.into_iter().map(tidy).collect();
    planned.sort_by_key(|edit| database.path(edit.file));
    Ok(planned)
}

/// `mentions` are on one range. There are two if both meanings of a `{ x }` are renamed.
fn respelt(database: &Database, mentions: &[&Mention], new: Name) -> String {
    let Mention { owner, ordinal, spelling, location, .. } = *mentions[0];
    let (spellings, old) = (database.spellings(owner), &database.text(location.file)[location.range]);
    let shares_range = |index: usize| {
        let other = spellings.get(index).filter(|other| other.role != SpellingRole::Statement);
        mentions.len() == 1 && other.is_some_and(|other| other.range == spelling.range)
    };
    match spelling.role {
        SpellingRole::Tag => new.as_tag().to_string(),
        SpellingRole::Infix => new.as_str().to_owned(),
        SpellingRole::Skipped if spelling.name.is_operator() && new.is_operator() => new.as_str().to_owned(),
        SpellingRole::Label if shares_range(ordinal + 1) => format!("{new} = {old}"),
        _ if ordinal.checked_sub(1).is_some_and(shares_range) => format!("{old} = {new}"),
        _ => new.to_string(),
    }
}

/// Orders the edits, joins those that touch, and keeps each from running into a word beside it.
fn tidy(text: &str, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut joined: Vec<TextEdit> = Vec::with_capacity(edits.len());
    for edit in edits {
        match joined.last_mut().filter(|last| last.range.end() == edit.range.start()) {
            Some(last) => {
                last.range = TextRange::new(last.range.start(), edit.range.end());
                last.text += &edit.text;
            }
            None => joined.push(edit),
        }
    }
    for TextEdit { range, text: new } in &mut joined {
        let (before, after) = (&text[..range.start().into()], &text[range.end().into()..]);
        if runs_into(before, new) {
            new.insert(0, ' ');
        }
        if runs_into(new, after) {
            new.push(' ');
        }
    }
    joined
}

/// Whether two pieces of text would be read otherwise with no space between them.
fn runs_into(left: &str, right: &str) -> bool {
    match left.chars().next_back().zip(right.chars().next()) {
        Some(('-', next)) => next == '-' || next.is_ascii_digit(),
        Some((last, next)) => (last == '?' || is_name_continue(last)) && is_name_continue(next),
        None => false,
    }
}
