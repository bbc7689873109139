//! Lists in brackets, and their items.

use tenon_syntax::SyntaxKind as Kind;

use super::{Page, Room};
use crate::gap::Gap;
use crate::tree::Node;

/// An array whose items are no wider is filled like text.
const SHORT_ITEM: usize = 16;

impl Page<'_> {
    /// The `items` between the bracket at `opener` and the last token of `node`, each on its own line.
    pub(super) fn list(&mut self, node: &Node, opener: usize, items: &[Node], room: Room) {
        let closer = node.end - 1;
        if items.is_empty() && !self.tree.must_start_line(closer) {
            return;
        }
        let separator = match node.kind {
            // A tuple may not end in a comma, and the last statement is a result that nothing can be added after.
            Kind::Tuple | Kind::TuplePattern | Kind::Do => "",
            _ if items.is_empty() => "",
            _ => ",",
        };
        let is_filled =
            node.kind == Kind::ImportList || (node.kind == Kind::Array && items.iter().all(|item| self.is_short(item)));
        let inner = room.deeper();
        // An item starts after its separator, which may be at an `@`.
        let mut start = opener + 1;
        for item in items {
            let inner = inner.before(if item.end == closer { separator.len() } else { 1 });
            if start == opener + 1 {
                self.start_line_with(start, inner.indent, Gap::First { indent: inner.indent });
            } else if self.tree.must_start_line(start - 1) {
                // A comment has pushed the separator to the next line, where it leads this item.
                self.start_line(start - 1, inner);
                if self.tree.must_start_line(start) {
                    self.start_paragraph(start, inner);
                }
            } else if !(is_filled && self.follows(item.tokens(), inner.tail)) {
                self.start_paragraph(start, inner);
            }
            self.node(item, inner);
            start = item.end + 1;
        }
        let gap = Gap::Last { indent: room.indent, item_indent: inner.indent, separator };
        self.start_line_with(closer, room.indent, gap);
    }

    /// Rows and records are not short: they read best one below the other.
    fn is_short(&self, item: &Node) -> bool {
        !matches!(item.kind, Kind::Array | Kind::Record)
            && self.tree.width(item.tokens()).is_some_and(|width| width <= SHORT_ITEM)
    }

    /// `label = value`, `pattern => value` or `pattern <- action`.
    pub(super) fn entry(&mut self, node: &Node, room: Room) {
        let [left, right] = &node.children[..] else { return };
        self.node(left, room.before(self.tree.added_width(left.end..right.start)));
        match node.kind {
            Kind::Arm => self.body(right, room),
            _ => self.hang(right, room),
        }
    }

    pub(super) fn match_with(&mut self, node: &Node, room: Room) {
        let (subject, arms) = node.children.split_at(1);
        let opener = subject[0].end + 1;
        let end = if arms.is_empty() { node.end } else { opener + 1 };
        // A subject that breaks is indented past the arms, unless it closes a bracket of its own.
        let is_block = self.hugs(subject[0].start, &subject[0]);
        self.in_place(subject, end, if is_block { room } else { room.deeper() }.part(arms.is_empty()));
        self.list(node, opener, arms, room);
    }
}
