//! What can be folded away: declarations, brackets, runs of comments and of imports. It is read from the tree alone.

use std::cmp::Reverse;

use tenon_db::{Database, File, on_large_stack};
use tenon_syntax::{SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fold {
    /// What is hidden: all between two brackets, or all but the first line. It holds a line break.
    pub range: TextRange,
    pub kind: FoldKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FoldKind {
    Declaration,
    Brackets,
    Comments,
    Imports,
}

/// In the order of the text, the outer first.
pub fn folds(database: &Database, file: File) -> Vec<Fold> {
    let text = &**database.text(file);
    let mut folds = Vec::new();
    on_large_stack(|| {
        let root = tenon_syntax::parse_file(text).syntax();
        let mut add = |kind, whole: TextRange| {
            let Some(first_line) = text[whole].find(LINE_ENDS) else { return };
            let shown = TextSize::new(if kind == FoldKind::Brackets { 0 } else { first_line as u32 });
            folds.push(Fold { range: TextRange::new(whole.start() + shown, whole.end()), kind });
        };
        let items: Vec<SyntaxNode> = root.children().collect();
        for run in
            items.chunk_by(|one, next| one.kind() == next.kind()).filter(|run| run[0].kind() == SyntaxKind::Import)
        {
            add(FoldKind::Imports, run[0].text_range().cover(run[run.len() - 1].text_range()));
        }
        for item in &items {
            let members = item.children().chain([item.clone()]);
            let declarations = members.filter(|node| node.kind().is_declaration() || node.kind() == SyntaxKind::Mutual);
            declarations.for_each(|declaration| add(FoldKind::Declaration, declaration.text_range()));
            between_brackets(item).into_iter().for_each(|range| add(FoldKind::Brackets, range));
        }
        comment_runs(&root).into_iter().for_each(|range| add(FoldKind::Comments, range));
    });
    folds.sort_by_key(|fold| (fold.range.start(), fold.kind != FoldKind::Brackets, Reverse(fold.range.end())));
    untangle(folds)
}

/// A bracket that opens on the first line of a declaration competes with it. It wins if it also ends the declaration.
fn untangle(folds: Vec<Fold>) -> Vec<Fold> {
    let mut kept: Vec<Fold> = Vec::new();
    for fold in folds {
        let ends_inside =
            |other: &Fold| fold.range.contains(other.range.end()) && other.range.end() > fold.range.start();
        let rivals = kept.len() - kept.iter().rev().take_while(|other| ends_inside(other)).count();
        if kept.get(rivals).is_none_or(|outermost| outermost.range.end() + TextSize::of('}') < fold.range.end()) {
            kept.truncate(rivals);
            kept.push(fold);
        }
    }
    kept
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    node.descendants_with_tokens().filter_map(|element| element.into_token())
}

/// What lies inside each pair of brackets. A bracket with no partner is passed over.
pub(crate) fn between_brackets(node: &SyntaxNode) -> Vec<TextRange> {
    use SyntaxKind::{LeftBrace, LeftBracket, LeftParenthesis, RightBrace, RightBracket, RightParenthesis};
    const OPENERS: [SyntaxKind; 3] = [LeftParenthesis, LeftBracket, LeftBrace];
    const CLOSERS: [SyntaxKind; 3] = [RightParenthesis, RightBracket, RightBrace];
    let (mut open, mut ranges): ([Vec<TextSize>; 3], _) = (Default::default(), Vec::new());
    for token in tokens(node) {
        let shape = |kinds: [SyntaxKind; 3]| kinds.iter().position(|&kind| kind == token.kind());
        if let Some(shape) = shape(OPENERS) {
            open[shape].push(token.text_range().end());
        } else if let Some(start) = shape(CLOSERS).and_then(|shape| open[shape].pop()) {
            open.iter_mut().for_each(|starts| starts.truncate(starts.partition_point(|&other| other < start)));
            ranges.push(TextRange::new(start, token.text_range().start()));
        }
    }
    ranges
}

/// Comments that have their lines to themselves, with no blank line between them.
fn comment_runs(root: &SyntaxNode) -> Vec<TextRange> {
    let mut runs: Vec<TextRange> = Vec::new();
    let (mut line_breaks, mut is_in_run) = (1, false);
    for token in tokens(root) {
        if token.kind() == SyntaxKind::Whitespace {
            line_breaks += token.text().matches(LINE_ENDS).count() - token.text().matches("\r\n").count();
            continue;
        }
        let is_comment_line = token.kind().is_trivia() && line_breaks > 0;
        match runs.last_mut() {
            Some(run) if is_comment_line && is_in_run && line_breaks == 1 => *run = run.cover(token.text_range()),
            _ => runs.extend(is_comment_line.then(|| token.text_range())),
        }
        (line_breaks, is_in_run) = (0, is_comment_line);
    }
    runs
}
