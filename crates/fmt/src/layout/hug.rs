//! Hugging: a node that takes several lines may start on the line before, if its *head* fits there.
//!
//! The head is the part up to the node's first line break: `{`, `do {`, `match e with {`, `\x =>`, or an application or
//! a `use` up to the end of the head of its last part.

use tenon_syntax::SyntaxKind as Kind;

use super::{Page, Room};
use crate::WIDTH;
use crate::tree::Node;

/// The opening bracket of a node that is a list.
pub fn opener(node: &Node) -> Option<usize> {
    match node.kind {
        Kind::Record | Kind::RecordType | Kind::RecordPattern | Kind::Array | Kind::ImportList => Some(node.start),
        Kind::Tuple | Kind::TuplePattern => Some(node.start),
        Kind::Variant | Kind::Do => Some(node.start + 1),
        Kind::Match => Some(node.children[0].end + 1),
        _ => None,
    }
}

/// The index after the head of `node`, and the kind of the part that the head opens.
fn head(mut node: &Node) -> Option<(usize, Kind)> {
    let start = node.start;
    // No longer head fits, and looking further would make deep nesting quadratic.
    while node.start - start <= WIDTH {
        node = match (node.kind, opener(node)) {
            (kind, Some(opener)) => return (opener + 2 < node.end).then_some((opener + 1, kind)),
            (Kind::Lambda, _) => return Some((node.last().start, Kind::Lambda)),
            (Kind::Application | Kind::ConstructorPattern | Kind::Use | Kind::Power, _) => node.last(),
            (Kind::Parenthesized | Kind::ParenthesizedPattern, _) => node.last(),
            _ => return None,
        };
    }
    None
}

impl Page<'_> {
    /// What the head of `node` opens, if all from `start` to the end of that head fits on the current line.
    fn hugged(&mut self, start: usize, node: &Node) -> Option<Kind> {
        head(node).filter(|&(end, _)| self.fits(start..end, 0)).map(|(_, kind)| kind)
    }

    pub(super) fn hugs(&mut self, start: usize, node: &Node) -> bool {
        self.hugged(start, node).is_some()
    }

    /// Whether `node` can start on the line of the token before it, by fitting there or by hugging.
    pub(super) fn can_follow(&mut self, node: &Node, room: Room) -> bool {
        !self.tree.must_start_line(node.start) && (self.fits(node.tokens(), room.tail) || self.hugs(node.start, node))
    }

    /// The value of a field, a branch or a lambda: on this line if it can start there, else indented on the next.
    pub(super) fn hang(&mut self, node: &Node, room: Room) {
        let stays = self.can_follow(node, room);
        self.place(node, room, stays);
    }

    /// The body of a definition or an arm. It takes the next line if it fits there, and a `match` always does.
    pub(super) fn body(&mut self, node: &Node, room: Room) {
        let is_lambda = node.kind == Kind::Lambda && !self.fits_alone(node.tokens(), room.deeper());
        let stays = self.follows(node.tokens(), room.tail)
            || self.opens_block(node, room)
            || (is_lambda && self.can_follow(node, room));
        self.place(node, room, stays);
    }

    /// Whether a body that is too long for the next line can open its bracket on this one.
    pub(super) fn opens_block(&mut self, node: &Node, room: Room) -> bool {
        !self.tree.must_start_line(node.start)
            && !self.fits_alone(node.tokens(), room.deeper())
            && self.hugged(node.start, node).is_some_and(|kind| !matches!(kind, Kind::Lambda | Kind::Match))
    }

    pub(super) fn place(&mut self, node: &Node, mut room: Room, stays: bool) {
        if !stays {
            room = room.deeper();
            self.start_line(node.start, room);
        }
        self.node(node, room);
    }
}
