//! Lambdas, `let`, `use` and `if`. A chain of them goes down the page, and not to the right.

use tenon_syntax::SyntaxKind as Kind;

use super::{Page, Room};
use crate::tree::Node;

impl Page<'_> {
    pub(super) fn lambda(&mut self, node: &Node, room: Room) {
        let [parameters @ .., body] = &node.children[..] else { return };
        let arrow = self.tree.added_width(body.start - 1..body.start);
        self.fill(parameters, room.before(arrow), room.deeper().deeper());
        self.hang(body, room);
    }

    pub(super) fn scope(&mut self, node: &Node, room: Room) {
        let [head @ .., body] = &node.children[..] else { return };
        let keyword = body.start - 1;
        self.in_place(&head[..1], head[0].end, room.before(0));
        if let [_, annotation] = head {
            self.clause(annotation, room.before(0));
        }
        let ends_head = self.follows_block(keyword, room)
            || (self.is_one_line(node.start..keyword) && self.follows(keyword..body.start, 0));
        if !ends_head {
            self.start_line(keyword, room);
        }
        let may_follow = match body.kind {
            Kind::Let => false,
            _ => node.kind == Kind::Use || !ends_head,
        };
        // `in` is not left alone on its line for a call that must break anyway.
        let is_long_call = !ends_head
            && body.kind == Kind::Application
            && !self.fits_alone(body.tokens(), room)
            && self.follows(body.children[0].tokens(), 0);
        if !(is_long_call || (may_follow && self.can_follow(body, room))) {
            self.start_paragraph(body.start, room);
        }
        // The rest of a chain of `let` is not joined again, even if it would fit.
        match (node.kind, body.kind) {
            (Kind::Let, Kind::Let) => self.scope(body, room),
            _ => self.node(body, room),
        }
    }

    pub(super) fn conditional(&mut self, mut node: &Node, room: Room) {
        while let [condition, yes, no] = &node.children[..] {
            let (then, otherwise) = (condition.end, yes.end);
            self.in_place(&node.children[..1], then, room.before(0));
            if !(self.is_one_line(node.start..then) && self.follows(then..yes.start, 0)) {
                self.start_line(then, room);
            }
            self.branch(yes, room.before(0));
            if !self.follows_block(otherwise, room) {
                self.start_line(otherwise, room);
            }
            if no.kind != Kind::If || self.tree.must_start_line(no.start) {
                return self.branch(no, room);
            }
            node = no;
        }
    }

    fn branch(&mut self, node: &Node, room: Room) {
        match node.kind {
            Kind::Do => self.hang(node, room),
            _ => self.body(node, room),
        }
    }
}
