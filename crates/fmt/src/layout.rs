//! Choosing where the lines of one declaration break. This module is the page; the style is in its children.
//!
//! Layout goes from left to right, and visits each node once. A node that fits on its line is not looked into. Braces
//! that break stay broken in the next run, so for that run to choose alike, every rule keeps to this: tokens that were
//! found to fit on one line are put on one line.

mod control;
mod declaration;
mod hug;
mod list;
mod operator;

use std::ops::Range;

use tenon_syntax::SyntaxKind as Kind;

use crate::WIDTH;
use crate::gap::Gap;
use crate::tree::{Node, Tree, is_closer};

pub const STEP: usize = 2;

/// What nests deeper is indented no further, so that the text grows only linearly.
const MAX_INDENT: usize = 60;

/// The gap before each token of a declaration that starts at `indent`.
pub fn gaps(tree: &Tree<'_>, indent: usize) -> Vec<Gap> {
    let gaps = (0..tree.tokens.len()).map(|token| Gap::Inline { space: tree.has_space_before(token) }).collect();
    let mut page = Page { tree, gaps, line_start: 0, line_indent: indent, chosen_indent: indent, reached: 0 };
    page.node(&tree.root, Room { indent, tail: 0 });
    page.reach(tree.tokens.len() - 1);
    page.gaps
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Room {
    /// What its further lines are indented from.
    indent: usize,
    /// The width of what must follow it on its last line.
    tail: usize,
}

impl Room {
    fn deeper(self) -> Room {
        Room { indent: (self.indent + STEP).min(MAX_INDENT), ..self }
    }

    fn before(self, tail: usize) -> Room {
        Room { tail, ..self }
    }

    /// The room of one of a row of parts, of which only the last has the tail after it.
    fn part(self, is_last: bool) -> Room {
        if is_last { self } else { self.before(0) }
    }
}

struct Page<'a> {
    tree: &'a Tree<'a>,
    gaps: Vec<Gap>,
    /// The first token of the current line.
    line_start: usize,
    line_indent: usize,
    /// The indent of the last line that a rule started, rather than a comment.
    chosen_indent: usize,
    /// Every comment before this token has its line break.
    reached: usize,
}

impl Page<'_> {
    fn node(&mut self, node: &Node, room: Room) {
        if self.fits(node.tokens(), room.tail) {
            return;
        }
        match node.kind {
            Kind::Def | Kind::Type | Kind::LocalFunction | Kind::LocalValue => self.definition(node, room),
            Kind::Data => self.data(node, room),
            Kind::Postulate | Kind::Constructor => self.signature(&node.children, room, room.deeper()),
            Kind::Assert => self.assertion(node, room),
            Kind::Binder | Kind::Field | Kind::Case | Kind::Annotated | Kind::ImplicitNames => self.typed(node, room),
            Kind::Refinement => self.typed(node.last(), room.before(room.tail + " }".len())),
            Kind::Arm | Kind::BindStatement | Kind::Assignment | Kind::FieldPattern => self.entry(node, room),
            Kind::Match => self.match_with(node, room),
            Kind::Lambda => self.lambda(node, room),
            Kind::Let | Kind::Use => self.scope(node, room),
            Kind::If => self.conditional(node, room),
            Kind::Function | Kind::Product => self.arrows(node, room),
            Kind::Infix => self.infix(&node.children, room),
            Kind::Application | Kind::ConstructorPattern => self.application(node, room),
            Kind::Selection => self.selection(node, room),
            _ => match hug::opener(node) {
                Some(opener) => self.list(node, opener, &node.children, room),
                None => self.in_place(&node.children, node.end, room),
            },
        }
    }

    /// Nodes with no break between them, in what ends at `end`.
    fn in_place(&mut self, nodes: &[Node], end: usize, room: Room) {
        for node in nodes {
            let is_last = nodes.last().is_some_and(|last| last.end == node.end);
            let tail = if is_last { self.tree.added_width(node.end..end) + room.tail } else { 0 };
            // These go on at their own indent, where they would seem to have left what they are in.
            let is_level =
                matches!(node.kind, Kind::Let | Kind::If) || (node.kind == Kind::Use && !self.hugs(node.start, node));
            let room = if is_level && !self.starts_line(node.start) { room.deeper() } else { room };
            self.node(node, room.before(tail));
        }
    }

    /// Goes on to `token`. A comment where no rule breaks the line continues the line before it.
    fn reach(&mut self, token: usize) {
        while self.reached < token {
            self.reached += 1;
            if self.tree.tokens[self.reached].follows_comment {
                let (outer, inner) = (self.chosen_indent, self.chosen_indent + STEP);
                self.line_start = self.reached;
                (self.line_indent, self.gaps[self.reached]) = match is_closer(self.tree.kind(self.reached)) {
                    true => (outer, Gap::Last { indent: outer, item_indent: inner, separator: "" }),
                    false => (inner, Gap::Line { indent: inner, keeps_blank: false }),
                };
            }
        }
    }

    fn start_line_with(&mut self, token: usize, indent: usize, gap: Gap) {
        self.reach(token);
        self.gaps[token] = gap;
        (self.line_start, self.line_indent, self.chosen_indent) = (token, indent, indent);
    }

    fn start_line(&mut self, token: usize, room: Room) {
        self.start_line_with(token, room.indent, Gap::Line { indent: room.indent, keeps_blank: false });
    }

    /// Starts a line, and keeps a blank one that the author left before it.
    fn start_paragraph(&mut self, token: usize, room: Room) {
        self.start_line_with(token, room.indent, Gap::Line { indent: room.indent, keeps_blank: true });
    }

    fn starts_line(&mut self, token: usize) -> bool {
        self.reach(token);
        self.line_start == token
    }

    /// Whether no line has started after the first of these tokens.
    fn is_one_line(&mut self, tokens: Range<usize>) -> bool {
        self.reach(tokens.end - 1);
        self.line_start <= tokens.start
    }

    /// Whether `token` can go on a line that so far only closes a block at this indent, as in `} else`.
    fn follows_block(&mut self, token: usize, room: Room) -> bool {
        self.reach(token);
        self.line_indent == room.indent
            && self.line_start < token
            && (self.line_start..token).all(|token| is_closer(self.tree.kind(token)))
    }

    /// Whether the tokens fit on one line, from where the first now stands.
    fn fits(&mut self, tokens: Range<usize>, tail: usize) -> bool {
        self.reach(tokens.start);
        let column = |token: usize| self.tree.tokens[token].columns.start;
        let indent = self.line_indent + column(tokens.start) - column(self.line_start);
        self.fits_alone(tokens, Room { indent, tail })
    }

    /// Whether they fit on the line of the token before them.
    fn follows(&mut self, tokens: Range<usize>, tail: usize) -> bool {
        !self.tree.must_start_line(tokens.start) && self.fits(tokens, tail)
    }

    /// Whether they would fit on a line of their own.
    fn fits_alone(&self, tokens: Range<usize>, room: Room) -> bool {
        self.tree.width(tokens).is_some_and(|width| room.indent + width + room.tail <= WIDTH)
    }

    /// As many of the nodes on each line as fit. The first stays where it is, in `room`; further lines are `below`.
    fn fill(&mut self, nodes: &[Node], room: Room, below: Room) {
        let mut previous: Option<&Node> = None;
        for (index, node) in nodes.iter().enumerate() {
            let is_last = index + 1 == nodes.len();
            let mut room = room.part(is_last);
            if let Some(previous) = previous {
                room.indent = below.indent;
                if !(self.is_one_line(previous.tokens()) && self.follows(node.tokens(), room.tail)) {
                    self.start_line(node.start, room);
                }
            }
            self.node(node, room);
            previous = Some(node);
        }
    }
}
