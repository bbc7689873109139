//! Completion. The word at the cursor is replaced by a marker, and the checker says what may stand where that is.

mod imports;
mod keywords;
mod word;

use std::path::PathBuf;

use tenon_db::{Database, Draft};
use tenon_elab::probe::{self, Choice, Fit, Position};
use tenon_elab::{Sort, Subject};
use tenon_name::{Name, Place};
use tenon_syntax::lowered::{Expression, Pattern};
use tenon_syntax::{SyntaxKind, SyntaxToken, TextRange, TextSize};

use self::word::{Word, WordKind};
use crate::marker::{self, MARKER};
use crate::{Cursor, Markup};

/// Each name from outside the declaration costs a look at its type.
const DECLARED_LIMIT: usize = 400;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// The word that a choice replaces. It holds the cursor, and lies on one line.
    pub range: TextRange,
    /// The best first.
    pub items: Vec<Completion>,
    /// Whether some were left out, so that typing on should ask again.
    pub incomplete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    /// What is shown and matched against the word.
    pub label: String,
    pub kind: CompletionKind,
    /// Plain text to put in.
    pub text: String,
    /// What to put in instead where `$1`, `${2:name}` and `$0` are understood. Users' text in it is escaped.
    pub snippet: Option<String>,
    /// Its type, as a rule.
    pub detail: Option<String>,
    pub documentation: Option<Markup>,
    /// Whether it is known to suit the place.
    pub fits: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    Field,
    Variable,
    Value,
    Function,
    Type,
    Constructor,
    Tag,
    Module,
    Keyword,
    /// Worth offering only to a client that understands snippets.
    Snippet,
}

impl Completion {
    fn new(kind: CompletionKind, text: impl Into<String>) -> Completion {
        let text = text.into();
        Completion { label: text.clone(), kind, text, snippet: None, detail: None, documentation: None, fits: false }
    }
}

/// `modules` lists the paths, from the project's root, of the source files that could be imported.
pub fn completions(database: &Database, cursor: Cursor, modules: &dyn Fn() -> Vec<PathBuf>) -> Option<Completions> {
    let word = word::at(database, cursor).filter(|_| !database.is_built_in(cursor.file))?;
    let whole = |range, items: Vec<_>| (!items.is_empty()).then_some(Completions { range, items, incomplete: false });
    if word.kind == WordKind::Directive {
        return whole(word.range, keywords::directives());
    }
    let written = if word.kind == WordKind::Tag { format!("'{MARKER}") } else { MARKER.to_owned() };
    let mut draft = database.draft(cursor.file, word.range, &written);
    let mut token = marker::token(&draft, word.range.start())?;
    if keywords::starts_declaration(&token) {
        return whole(word.range, keywords::declarations(&token));
    }
    if token.parent_ancestors().any(|node| matches!(node.kind(), SyntaxKind::Import | SyntaxKind::OptionLine)) {
        let (range, items) = imports::complete(database, cursor.file, (&draft, &token), word.range, modules)?;
        return whole(range, items);
    }
    if let Some((end, ending)) = ending(&token) {
        let between = TextRange::new(word.range.end(), word.range.end() + (end - token.text_range().end()));
        let finished = format!("{written}{}{ending}", &database.text(cursor.file)[between]);
        draft = database.draft(cursor.file, word.range.cover(between), &finished);
        token = marker::token(&draft, word.range.start())?;
    }
    let completions = in_block(database, &draft, &token, &word);
    (!completions.items.is_empty()).then_some(completions)
}

/// What the parser needs, and where, to read the marker as a label or as part of an arm.
fn ending(token: &SyntaxToken) -> Option<(TextSize, &'static str)> {
    let mut around = token.parent_ancestors().take_while(|node| !node.kind().is_expression());
    if let Some(arm) = around.find(|node| node.kind() == SyntaxKind::Arm) {
        let has_arrow = arm.children_with_tokens().any(|part| part.kind() == SyntaxKind::FatArrow);
        return (!has_arrow).then(|| (arm.text_range().end(), " => ?"));
    }
    let kinds: Vec<SyntaxKind> = token.parent_ancestors().take(3).map(|node| node.kind()).collect();
    (kinds == [SyntaxKind::Name, SyntaxKind::Error, SyntaxKind::Record]).then(|| (token.text_range().end(), ","))
}

fn in_block(database: &Database, draft: &Draft<'_>, token: &SyntaxToken, word: &Word) -> Completions {
    let incomplete = std::cell::Cell::new(false);
    let visible = |module| {
        let mut names = if word.kind == WordKind::Tag { Vec::new() } else { draft.visible(module) };
        if names.len() > DECLARED_LIMIT {
            names.retain(|name| word.matches(*name));
            names.sort_by_key(|name| !name.as_str().starts_with(&word.typed));
            incomplete.set(names.len() > DECLARED_LIMIT);
            names.truncate(DECLARED_LIMIT);
        }
        names
    };
    let places = places(draft, token);
    let found = draft.ask(|task| probe::choices(task, &places, &visible));
    let (position, mut choices) = found.map_or((None, Vec::new()), |found| (Some(found.position), found.items));
    let in_arm = token.parent_ancestors().find(|node| !node.kind().is_pattern() && !is_part_of_pattern(node.kind()));
    let in_arm = in_arm.is_some_and(|node| node.kind() == SyntaxKind::Arm);
    let is_label = token.parent_ancestors().nth(1).is_some_and(|node| node.kind() == SyntaxKind::Assignment)
        && token.parent().is_some_and(|node| node.kind() == SyntaxKind::Name);
    choices.retain(|choice| match position {
        _ if word.kind == WordKind::Tag => matches!(choice.subject, Subject::Tag { .. }),
        Some(Position::Pattern) => in_arm,
        // With no type to go by, a label is new, or is the name of a variable.
        Some(Position::Term) if is_label => matches!(choice.subject, Subject::Local { .. } | Subject::Field { .. }),
        _ => true,
    });
    choices.sort_by_key(|choice| (choice.fit, choice.name.is_operator() && position == Some(Position::Term)));
    let position = position.unwrap_or(Position::Member);
    let mut items = keywords::continuations(token);
    items.extend(choices.into_iter().map(|choice| describe(database, draft, token, position, choice)));
    if position == Position::Term && word.kind == WordKind::Name && !is_label {
        items.extend(keywords::expressions());
    }
    Completions { range: word.range, items, incomplete: incomplete.get() }
}

fn is_part_of_pattern(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::Name | SyntaxKind::FieldPattern)
}

/// The places that the marker stands for. A label comes before the name that it puns on.
fn places(draft: &Draft<'_>, token: &SyntaxToken) -> Vec<Place> {
    let is_marker = |place: Place| draft.map.range(place) == token.text_range();
    let mut places: Vec<Place> = draft.map.places().filter(|&place| is_marker(place)).collect();
    let is_term = |place: &Place| {
        let (expressions, patterns) = (&draft.block.expressions, &draft.block.patterns);
        expressions.iter().map(|(own, _)| own).chain(patterns.iter().map(|(own, _)| own)).any(|own| own == place)
    };
    places.sort_by_key(is_term);
    // The checker meets a tag or a constructor together with its arguments.
    let tagged = draft.block.expressions.iter().filter(|(_, expression)| {
        matches!(expression, Expression::Apply { function, .. }
            if matches!(draft.block[*function], Expression::Tag(_)) && is_marker(draft.block.place(*function)))
    });
    let headed = draft.block.patterns.iter().filter(|(_, pattern)| match pattern {
        Pattern::Constructor { path, .. } => path.last().is_some_and(|last| is_marker(last.place)),
        Pattern::Tag { tag, .. } => is_marker(tag.place),
        _ => false,
    });
    tagged.map(|(place, _)| *place).chain(headed.map(|(place, _)| *place)).chain(places).collect()
}

fn describe(
    database: &Database,
    draft: &Draft<'_>,
    token: &SyntaxToken,
    position: Position,
    choice: Choice,
) -> Completion {
    let Choice { name, subject, type_, sort, fit, parts } = choice;
    let kind = match (subject, sort) {
        (Subject::Field { .. }, _) => CompletionKind::Field,
        (Subject::Tag { .. }, _) => CompletionKind::Tag,
        (Subject::Constructor { .. }, _) => CompletionKind::Constructor,
        (Subject::Module(_), _) => CompletionKind::Module,
        (Subject::Local { .. }, _) => CompletionKind::Variable,
        (_, Sort::Type) => CompletionKind::Type,
        (_, Sort::Function) => CompletionKind::Function,
        (_, Sort::Value) => CompletionKind::Value,
    };
    let text = if kind == CompletionKind::Tag { name.as_tag().to_string() } else { name.to_string() };
    let documentation = marker::documentation(database, draft, subject);
    let mut item = Completion { detail: type_, documentation, fits: fit == Fit::Exact, ..Completion::new(kind, text) };
    let next = marker::next(token).map(|next| next.kind());
    let in_value = token.parent_ancestors().nth(1).is_some_and(|node| node.kind() == SyntaxKind::Assignment);
    if position == Position::Label && in_value && next != Some(SyntaxKind::Equals) {
        item.text += " = ";
    } else if !parts.is_empty()
        && matches!(next, Some(SyntaxKind::FatArrow | SyntaxKind::RightParenthesis))
        && starts_pattern(token)
    {
        let stop = |(index, part): (usize, &Name)| format!(" ${{{}:{}}}", index + 1, escape(&part.to_string()));
        item.snippet = Some(escape(&item.text) + &parts.iter().enumerate().map(stop).collect::<String>());
    }
    item
}

/// Whether arguments after it would be its own.
fn starts_pattern(token: &SyntaxToken) -> bool {
    use SyntaxKind::{Arm, ParenthesizedPattern};
    token.parent_ancestors().nth(1).is_some_and(|node| matches!(node.kind(), Arm | ParenthesizedPattern))
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}
