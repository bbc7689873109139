//! One correct declaration, measured as if it stood on one line, so that asking whether a part fits costs one step.
//!
//! The last separator of a list is no token here: it belongs to the gap before the closing bracket.

use std::ops::Range;

use tenon_syntax::{SyntaxKind as Kind, SyntaxNode, TextSize};
use unicode_width::UnicodeWidthStr;

use crate::gap::{LINE_ENDS, has_blank_line, has_comment};

pub struct Tree<'text> {
    text: &'text str,
    pub tokens: Vec<Token>,
    pub root: Node,
}

pub struct Node {
    pub kind: Kind,
    /// The index of its first token.
    pub start: usize,
    /// The index after its last token.
    pub end: usize,
    pub children: Vec<Node>,
}

pub struct Token {
    pub kind: Kind,
    parent: Kind,
    /// In the file.
    pub range: Range<usize>,
    /// On the one line.
    pub columns: Range<usize>,
    pub follows_comment: bool,
    /// How many tokens, up to and with this one, must start a line whatever their width.
    forced_breaks: usize,
}

impl<'text> Tree<'text> {
    /// The ranges in `node` count from `offset` in `text`.
    pub fn new(text: &'text str, node: &SyntaxNode, offset: usize) -> Tree<'text> {
        let mut tokens = Vec::new();
        let root = collect(node, TextSize::new(offset as u32), &mut tokens);
        for index in 0..tokens.len() {
            let (before, [token, ..]) = tokens.split_at_mut(index) else { break };
            let mut column = 0;
            if let Some(previous) = before.last() {
                let gap = &text[previous.range.end..token.range.start];
                token.follows_comment = has_comment(gap);
                token.forced_breaks = previous.forced_breaks + usize::from(must_break(previous, gap, token));
                column = previous.columns.end + usize::from(has_space(previous, token));
            }
            token.columns = column..column + text[token.range.clone()].width();
        }
        Tree { text, tokens, root }
    }

    pub fn text(&self, token: usize) -> &'text str {
        &self.text[self.tokens[token].range.clone()]
    }

    pub fn kind(&self, token: usize) -> Kind {
        self.tokens[token].kind
    }

    pub fn has_space_before(&self, token: usize) -> bool {
        token > 0 && self.tokens[token - 1].columns.end < self.tokens[token].columns.start
    }

    pub fn must_start_line(&self, token: usize) -> bool {
        token > 0 && self.tokens[token - 1].forced_breaks < self.tokens[token].forced_breaks
    }

    /// The width of these tokens on one line, if they may stand on one.
    pub fn width(&self, tokens: Range<usize>) -> Option<usize> {
        let (first, last) = (&self.tokens[tokens.start], &self.tokens[tokens.end - 1]);
        (first.forced_breaks == last.forced_breaks).then(|| last.columns.end - first.columns.start)
    }

    /// What these tokens add to a line that holds the token before them.
    pub fn added_width(&self, tokens: Range<usize>) -> usize {
        self.tokens[tokens.end - 1].columns.end - self.tokens[tokens.start - 1].columns.end
    }
}

impl Node {
    pub fn tokens(&self) -> Range<usize> {
        self.start..self.end
    }

    /// For a kind of node that always has a child.
    pub fn last(&self) -> &Node {
        &self.children[self.children.len() - 1]
    }
}

fn collect(node: &SyntaxNode, offset: TextSize, tokens: &mut Vec<Token>) -> Node {
    let (start, mut children) = (tokens.len(), Vec::new());
    for child in node.children_with_tokens() {
        let kind = child.kind();
        if let Some(child) = child.as_node() {
            children.push(collect(child, offset, tokens));
        } else if !kind.is_trivia() {
            if is_closer(kind) {
                tokens.pop_if(|last| is_separator(last.kind));
            }
            let (range, parent) = ((child.text_range() + offset).into(), node.kind());
            tokens.push(Token { kind, parent, range, columns: 0..0, follows_comment: false, forced_breaks: 0 });
        }
    }
    Node { kind: node.kind(), start, end: tokens.len(), children }
}

pub fn is_closer(kind: Kind) -> bool {
    matches!(kind, Kind::RightParenthesis | Kind::RightBracket | Kind::RightBrace)
}

fn is_separator(kind: Kind) -> bool {
    matches!(kind, Kind::Comma | Kind::Semicolon)
}

fn has_space(previous: &Token, next: &Token) -> bool {
    match (previous.kind, next.kind) {
        // Together they would start a comment.
        (Kind::Minus, Kind::Minus) => true,
        (Kind::Minus, _) if matches!(previous.parent, Kind::Negation | Kind::LiteralPattern) => false,
        (Kind::LeftBrace, Kind::RightBrace) => false,
        (Kind::LeftParenthesis | Kind::LeftBracket | Kind::Dot | Kind::DotDot | Kind::At | Kind::Backslash, _) => false,
        (_, Kind::RightParenthesis | Kind::RightBracket | Kind::Comma | Kind::Semicolon | Kind::Dot) => false,
        _ => true,
    }
}

fn must_break(previous: &Token, gap: &str, next: &Token) -> bool {
    next.follows_comment
        || match previous.kind {
            Kind::LeftBrace => {
                previous.parent != Kind::Refinement && next.kind != Kind::RightBrace && gap.contains(LINE_ENDS)
            }
            // Each `let` of a chain has its own line.
            Kind::InKeyword => previous.parent == Kind::Let && next.kind == Kind::LetKeyword,
            kind => is_separator(kind) && has_blank_line(gap),
        }
}
