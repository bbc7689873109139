//! The declarations of a file and of its `mutual` blocks, and the gaps between them.
//!
//! Where there is a syntax error, layout decides where a declaration ends and what a quote encloses. So the gaps beside
//! a broken declaration are left with it, and so is whatever starts on its last line.

use std::ops::Range;

use tenon_syntax::{SyntaxElement, SyntaxError, SyntaxKind as Kind, SyntaxNode, TextRange, TextSize, chunks, parse};

use crate::Edit;
use crate::gap::{Editor, Gap, LINE_ENDS, has_comment, text_range};
use crate::layout::{self, STEP};
use crate::tree::Tree;

/// Parsing and layout recurse as deep as the syntax nests. Only the part that is used takes memory.
const STACK_BYTES: usize = 256 << 20;

/// The edits for the `selection` or else for all of the text, and the errors that kept declarations from having any.
pub fn edit(text: &str, selection: Option<TextRange>) -> (Vec<Edit>, Vec<SyntaxError>) {
    let start = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let editor = Editor::new(text);
    let mut file = File { text, selection, editor, errors: Vec::new(), start, end: start, is_after_error: false };
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || chunks(text).into_iter().for_each(|chunk| file.chunk(chunk)));
    let is_blank = text[start..].trim().is_empty();
    file.advance(text.len()..text.len(), if is_blank { Gap::StartOfFile } else { Gap::EndOfFile });
    (file.editor.edits, file.errors)
}

struct File<'text> {
    text: &'text str,
    selection: Option<TextRange>,
    editor: Editor<'text>,
    errors: Vec<SyntaxError>,
    /// After the byte-order mark, if an editor has left one in the text.
    start: usize,
    /// Where the next gap starts.
    end: usize,
    is_after_error: bool,
}

impl File<'_> {
    fn chunk(&mut self, chunk: Range<usize>) {
        let parse = parse(&self.text[chunk.clone()]);
        let (root, errors) = (parse.syntax(), parse.errors());
        let is_first = self.end == self.start;
        let gap = if is_first { Gap::StartOfFile } else { Gap::Line { indent: 0, keeps_blank: true } };
        match root.first_child() {
            Some(node) if is_whole_mutual(&node) => self.mutual(&node, chunk.start, errors, gap),
            _ if !errors.is_empty() => {
                self.report(errors.first(), chunk.start);
                self.leave(chunk);
            }
            Some(node) => self.declaration(&node, chunk.start, 0, gap),
            None => {}
        }
    }

    fn mutual(&mut self, node: &SyntaxNode, offset: usize, errors: &[SyntaxError], mut gap: Gap) {
        for part in parts(node) {
            let range = Range::from(part.text_range() + TextSize::new(offset as u32));
            let before = &self.text[self.end..range.start];
            let is_plain = !has_comment(before);
            match part.as_node() {
                Some(member) if errors.is_empty() => self.declaration(member, offset, STEP, gap),
                Some(member) => self.doubtful_member(member, offset, errors, gap),
                None => drop(self.advance(
                    range,
                    match (part.kind(), gap) {
                        (Kind::MutualKeyword, _) => gap,
                        (Kind::LeftBrace, _) if is_plain => Gap::Inline { space: true },
                        (Kind::LeftBrace, _) => Gap::Line { indent: 0, keeps_blank: false },
                        (_, Gap::First { .. }) if is_plain => Gap::Inline { space: false },
                        _ => Gap::Last { indent: 0, item_indent: STEP, separator: "" },
                    },
                )),
            }
            gap = match part.kind() {
                Kind::LeftBrace => Gap::First { indent: STEP },
                _ => Gap::Line { indent: STEP, keeps_blank: true },
            };
        }
    }

    /// An error makes the parser guess in all of a `mutual`, so each member is read again alone.
    fn doubtful_member(&mut self, member: &SyntaxNode, offset: usize, errors: &[SyntaxError], gap: Gap) {
        let range = Range::from(member.text_range() + TextSize::new(offset as u32));
        let alone = parse(&self.text[range.clone()]);
        match alone.syntax().first_child() {
            Some(node) if member.kind().is_declaration() && alone.errors().is_empty() => {
                return self.declaration(&node, range.start, STEP, gap);
            }
            _ if member.kind().is_declaration() => self.report(alone.errors().first(), range.start),
            _ => self.report(errors.iter().find(|error| member.text_range().contains(error.range.start())), offset),
        }
        self.leave(range);
    }

    fn declaration(&mut self, node: &SyntaxNode, offset: usize, indent: usize, gap: Gap) {
        if !self.advance(Range::from(node.text_range() + TextSize::new(offset as u32)), gap) {
            return;
        }
        let tree = Tree::new(self.text, node, offset);
        for (pair, gap) in tree.tokens.windows(2).zip(&layout::gaps(&tree, indent)[1..]) {
            self.editor.rewrite(pair[0].range.end..pair[1].range.start, *gap);
        }
    }

    /// Rewrites the gap before `range`, and returns whether what lies in `range` is to be formatted.
    fn advance(&mut self, range: Range<usize>, gap: Gap) -> bool {
        let before = std::mem::replace(&mut self.end, range.end)..range.start;
        let range = text_range(range);
        let is_selected = self.selection.is_none_or(|selection| touches(selection, range));
        if self.is_after_error {
            self.is_after_error = !self.text[before].contains(LINE_ENDS);
            return is_selected && !self.is_after_error;
        }
        let earlier = self.editor.edits.len();
        self.editor.rewrite(before, gap);
        if let Some(selection) = self.selection {
            let selection = if is_selected { selection.cover(range) } else { selection };
            let edits = self.editor.edits.split_off(earlier);
            self.editor.edits.extend(edits.into_iter().filter(|edit| selection.contains_range(edit.range)));
        }
        is_selected
    }

    fn leave(&mut self, range: Range<usize>) {
        // The line end after it must lie in the next gap, to show that the next declaration starts a line.
        self.end = (range.start + self.text[range].trim_end().len()).max(self.end);
        self.is_after_error = true;
    }

    fn report(&mut self, error: Option<&SyntaxError>, offset: usize) {
        let offset = TextSize::new(offset as u32);
        self.errors.extend(error.map(|error| SyntaxError { range: error.range + offset, ..error.clone() }));
    }
}

/// A cursor touches what it stands beside, but a selection of whole lines does not touch the next line.
fn touches(selection: TextRange, range: TextRange) -> bool {
    selection.intersect(range).is_some_and(|common| selection.is_empty() || !common.is_empty())
}

fn parts(node: &SyntaxNode) -> impl Iterator<Item = SyntaxElement> {
    node.children_with_tokens().filter(|part| !part.kind().is_trivia())
}

/// Whether this is a `mutual` with no error outside its members.
fn is_whole_mutual(node: &SyntaxNode) -> bool {
    if node.kind() != Kind::Mutual {
        return false;
    }
    let kinds: Vec<Kind> = parts(node).map(|part| part.kind()).collect();
    // The lexer also makes trivia of invisible characters and of comments in other languages' styles.
    let is_sound = |text: &str| text.starts_with("--") || text.trim().is_empty();
    let elements = node.ancestors().flat_map(|node| node.children_with_tokens());
    let mut trivia = elements.filter_map(SyntaxElement::into_token).filter(|token| token.kind().is_trivia());
    matches!(kinds[..], [Kind::MutualKeyword, Kind::LeftBrace, .., Kind::RightBrace])
        && trivia.all(|token| is_sound(token.text()))
}
