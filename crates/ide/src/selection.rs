//! The steps by which a selection grows. Nothing is checked.

use tenon_db::{Database, on_large_stack};
use tenon_name::is_operator_character;
use tenon_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use crate::Cursor;
use crate::folding::between_brackets;

/// Each range holds the one before it. The first holds the cursor, and the last is the whole file.
pub fn selection_ranges(database: &Database, Cursor { file, offset }: Cursor) -> Vec<TextRange> {
    let text = &**database.text(file);
    let whole = TextRange::up_to(TextSize::of(text));
    let offset = TextSize::new(text.floor_char_boundary(offset.into()) as u32);
    let chunks = tenon_syntax::chunks(text);
    // At the end of a declaration, the cursor is still on it.
    let is_after_code = text[..offset.into()].ends_with(|character: char| !character.is_whitespace());
    let byte =
        usize::from(offset) - usize::from(is_after_code && !text[offset.into()..].starts_with(char::is_alphabetic));
    let Some(chunk) = chunks.iter().rfind(|chunk| chunk.start <= byte) else { return vec![whole] };
    let start = TextSize::new(chunk.start as u32);

    let mut ranges = on_large_stack(|| in_chunk(&text[chunk.clone()], offset - start));
    ranges.iter_mut().for_each(|range| *range += start);
    // The tree is flat where operators, arguments or labels follow each other. The lowered block groups them.
    if let Some(view) = database.block_at(file, start) {
        let groups = view.places_at(offset).into_iter().map(|place| view.range(place));
        // An operator with its left operand alone is a place too.
        ranges.extend(groups.filter(|&group| !text[group].ends_with(is_operator_character)));
    }
    let mut ranges = ranges.into_iter().map(|range| trimmed(text, range));
    let mut steps = Vec::from_iter(ranges.next().flatten().filter(|token| token.contains_inclusive(offset)));
    let mut larger: Vec<TextRange> = ranges.flatten().chain([whole]).collect();
    larger.sort_by_key(|range| range.len());
    for range in larger {
        let last = steps.last().copied();
        if range.contains_range(last.unwrap_or(TextRange::empty(offset))) && Some(range) != last {
            steps.push(range);
        }
    }
    steps
}

/// The token at `offset` comes first. Not all of the others hold it.
fn in_chunk(chunk: &str, offset: TextSize) -> Vec<TextRange> {
    let root = tenon_syntax::parse(chunk).syntax();
    let Some(token) = root.token_at_offset(offset).max_by_key(interest) else { return Vec::new() };
    let nodes = token.parent_ancestors().map(|node| node.text_range());
    [token.text_range()].into_iter().chain(nodes).chain(between_brackets(&root)).collect()
}

fn interest(token: &SyntaxToken) -> u8 {
    use SyntaxKind::{GoalToken, Identifier, IntegerToken, StringToken, TagToken, Underscore, Whitespace};
    match token.kind() {
        Whitespace => 0,
        Identifier | Underscore | IntegerToken | StringToken | TagToken | GoalToken => 2,
        kind => 1 + u8::from(kind.is_keyword()),
    }
}

fn trimmed(text: &str, range: TextRange) -> Option<TextRange> {
    let rest = text[range].trim_start();
    (!rest.is_empty()).then(|| TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end())))
}
