//! Declarations, their signatures, and names with types.

use tenon_syntax::SyntaxKind as Kind;

use super::{Page, Room};
use crate::tree::Node;

impl Page<'_> {
    /// A signature goes on two steps in, which sets it off from the body.
    pub(super) fn definition(&mut self, node: &Node, room: Room) {
        let [signature @ .., body] = &node.children[..] else { return };
        self.signature(signature, room.before(" =".len()), room.deeper().deeper());
        if self.is_one_line(node.start..body.start) || self.follows_block(body.start - 1, room) {
            return self.body(body, room);
        }
        // At the end of a long signature, a body would be overlooked.
        let stays = self.opens_block(body, room);
        self.place(body, room, stays);
    }

    pub(super) fn data(&mut self, node: &Node, room: Room) {
        let length = node.children.iter().take_while(|child| child.kind != Kind::Constructor).count();
        let (signature, constructors) = node.children.split_at(length);
        let opener = signature[length - 1].end + 1;
        let tail = " where {".len() + usize::from(constructors.is_empty());
        self.signature(signature, room.before(tail), room.deeper().deeper());
        if !self.fits(opener..node.end, 0) || !self.is_one_line(node.start..opener) {
            self.list(node, opener, constructors, room);
        }
    }

    /// Names and binders fill their lines. If it all takes more than one, the result starts a line `below`.
    pub(super) fn signature(&mut self, parts: &[Node], room: Room, below: Room) {
        let start = parts[0].start;
        let length = parts.iter().take_while(|part| !matches!(part.kind, Kind::Annotation | Kind::Decreasing)).count();
        let (binders, clauses) = parts.split_at(length);
        self.fill(binders, room.part(clauses.is_empty()), below);
        for (index, clause) in clauses.iter().enumerate() {
            let room = room.part(index + 1 == clauses.len());
            let below = below.before(room.tail);
            let is_open = self.is_one_line(if index == 0 { start..clause.start } else { clauses[0].tokens() })
                && !self.tree.must_start_line(clause.start);
            let value = clause.last();
            if is_open && self.fits(clause.tokens(), room.tail) {
                continue;
            }
            if is_open && !self.fits_alone(clause.tokens(), below) && self.hugs(clause.start, value) {
                self.node(value, room);
            } else if is_open && length == 1 && self.starts_arrows(clause) {
                self.node(value, Room { indent: below.indent.saturating_sub(super::STEP), ..room });
            } else {
                self.start_line(clause.start, below);
                self.lead(clause, below);
            }
        }
    }

    /// A binder, a field, a case of a variant or an annotated expression.
    pub(super) fn typed(&mut self, node: &Node, room: Room) {
        let length = node.children.iter().take_while(|child| child.kind != Kind::Annotation).count();
        let (names, clauses) = node.children.split_at(length);
        let room = room.before(room.tail + self.tree.added_width(node.last().end..node.end));
        let before_colon = if clauses.is_empty() { room } else { room.before(" :".len()) };
        match node.kind {
            Kind::Annotated => self.in_place(names, names[0].end, room.before(0)),
            _ => self.fill(names, before_colon, room.deeper()),
        }
        for (index, clause) in clauses.iter().enumerate() {
            let room = room.part(index + 1 == clauses.len());
            if clause.kind == Kind::Annotation && node.kind != Kind::Annotated {
                self.clause(clause, room);
            } else if (self.follows_block(clause.start, room) || self.is_one_line(node.start..clause.start))
                && self.follows(clause.tokens(), room.tail)
            {
                continue;
            } else {
                self.start_line(clause.start, room.deeper());
                self.lead(clause, room.deeper());
            }
        }
    }

    /// `: A`, with the colon left where it is.
    pub(super) fn clause(&mut self, clause: &Node, room: Room) {
        let stays = self.starts_arrows(clause) || self.can_follow(clause.last(), room);
        self.place(clause.last(), room, stays);
    }

    /// A clause whose keyword or colon starts a line.
    fn lead(&mut self, clause: &Node, room: Room) {
        self.in_place(&clause.children, clause.end, room);
    }

    /// Whether the clause holds a chain of arrows whose first part fits on this line.
    fn starts_arrows(&mut self, clause: &Node) -> bool {
        let chain = clause.last();
        matches!(chain.kind, Kind::Function | Kind::Product) && self.follows(chain.start..chain.children[0].end, 3)
    }

    /// The two sides and the type each get a line, unless the right side hugs.
    pub(super) fn assertion(&mut self, node: &Node, room: Room) {
        let [left, right, annotation @ ..] = &node.children[..] else { return };
        let is_block = self.hugs(left.start, left);
        self.in_place(&node.children[..1], left.end, if is_block { room } else { room.deeper() });
        let (relation, below) = (left.end, room.deeper());
        let stays = match self.follows_block(relation, room) {
            true => self.can_follow(right, room),
            false => {
                self.is_one_line(node.start..relation + 1)
                    && !self.fits_alone(relation..right.end, below)
                    && self.hugs(relation, right)
            }
        };
        if !stays {
            self.start_line(relation, below);
        }
        self.in_place(&node.children[1..2], right.end, if stays { room } else { below });
        if let [annotation] = annotation
            && !(self.follows_block(annotation.start, room) && self.follows(annotation.tokens(), 0))
        {
            self.start_line(annotation.start, below);
            self.lead(annotation, below);
        }
    }
}
