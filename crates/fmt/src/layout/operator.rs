//! Rows of operands: applications, selections, operators and arrows.

use std::ops::Range;

use tenon_syntax::{Fixity, SyntaxKind as Kind};

use super::hug::opener;
use super::{Page, Room};
use crate::tree::Node;

/// Operators up to this level join conditions or compare, and each gets a line. Tighter ones fill their lines.
const LAST_LOGICAL_LEVEL: u8 = 3;

impl Page<'_> {
    pub(super) fn application(&mut self, node: &Node, room: Room) {
        // The name of a constructor in a pattern may have several parts.
        let qualifiers = node.children[1..].iter().take_while(|child| child.kind == Kind::Name).count();
        let [function, arguments @ ..] = &node.children[qualifiers..] else { return };
        let Some(last) = arguments.last() else { return };
        let below = room.deeper();
        let last_start = node.children[node.children.len() - 2].end;
        let is_long = !self.fits_alone(last_start..last.end, below);
        let is_call = last.kind == Kind::Parenthesized && last.last().kind == Kind::Application;
        if (is_long || !is_call) && self.hugs(node.start, last) {
            return self.node(last, room);
        }
        // A long last argument goes on from the others, so that nested calls form a staircase and not a tree.
        if is_long && self.fits(node.start..last_start, 0) {
            self.start_line(last_start, below);
            return self.node(last, below);
        }
        self.node(function, room.before(0));
        let mut previous = function;
        for argument in arguments {
            let below = below.part(argument.end == node.end);
            // An argument starts where the one before it ends, which may be at an `@`.
            let tokens = previous.end..argument.end;
            if !(is_word(previous) && is_word(argument) && self.follows(tokens.clone(), below.tail)) {
                self.start_line(tokens.start, below);
            }
            self.node(argument, below);
            previous = argument;
        }
    }

    pub(super) fn selection(&mut self, node: &Node, room: Room) {
        let (record, labels) = node.children.split_at(1);
        self.in_place(record, labels[0].end, room.part(labels.len() == 1));
        for label in &labels[1..] {
            if !self.follows(label.start - 1..label.end, 0) {
                self.start_line(label.start - 1, room.deeper());
            }
        }
    }

    /// Breaks before the loosest of the operators between the `operands`.
    pub(super) fn infix(&mut self, operands: &[Node], room: Room) {
        let [first, .., last] = operands else { return self.node(&operands[0], room) };
        if self.fits(first.start..last.end, room.tail) {
            return;
        }
        if opener(last).is_some() && self.hugs(first.start, last) {
            return self.node(last, room);
        }
        let tree = self.tree;
        let level = |right: &Node| tree.text(right.start - 1).chars().next().map_or(0, |first| Fixity::of(first).level);
        let loosest = operands[1..].iter().map(level).min().unwrap_or_default();
        let mut previous = None;
        for group in operands.chunk_by(|_, right| level(right) > loosest) {
            let tokens = group[0].start..group[group.len() - 1].end;
            let mut room = room.part(tokens.end == last.end);
            if let Some(previous) = previous.replace(tokens.clone()) {
                room = room.deeper();
                let is_filled = loosest > LAST_LOGICAL_LEVEL && self.is_one_line(previous);
                if !(is_filled && self.follows(tokens.start - 1..tokens.end, room.tail)) {
                    self.start_line(tokens.start - 1, room);
                }
            } else if group.len() > 1 || !self.hugs(first.start, first) {
                // What breaks in the first operand is indented past the operators.
                room = room.deeper();
            }
            self.infix(group, room);
        }
    }

    /// A chain of `->` or of `**`. Lines are filled, and break after an arrow rather than between binders.
    pub(super) fn arrows(&mut self, chain: &Node, room: Room) {
        let below = if self.starts_line(chain.start) { room } else { room.deeper() };
        let (mut node, mut current, mut previous) = (chain, room, None);
        while let (true, [domain @ .., rest]) = (node.kind == chain.kind, &node.children[..]) {
            let tokens = node.start..rest.start;
            if let Some(previous) = previous.replace(tokens.clone()) {
                self.wrap(previous, tokens, &mut current, below.before(0));
            }
            let arrow = self.tree.added_width(rest.start - 1..rest.start);
            self.fill(domain, current.before(arrow), below);
            node = rest;
        }
        let is_block = opener(node).is_some() && !self.fits_alone(node.tokens(), below);
        if let Some(previous) = previous.filter(|_| !(is_block && self.can_follow(node, current))) {
            self.wrap(previous, node.tokens(), &mut current, below);
        }
        self.node(node, current);
    }

    /// Moves `current` to a line `below`, unless the `tokens` fit after the `previous` ones.
    fn wrap(&mut self, previous: Range<usize>, tokens: Range<usize>, current: &mut Room, below: Room) {
        let is_open = self.follows_block(previous.end - 1, *current) || self.is_one_line(previous);
        if !(is_open && self.follows(tokens.clone(), below.tail)) {
            current.indent = below.indent;
            self.start_line(tokens.start, below);
        }
    }
}

/// A name or a literal, or a selection from one.
fn is_word(node: &Node) -> bool {
    match node.kind {
        Kind::Selection => is_word(&node.children[0]),
        _ => node.children.is_empty(),
    }
}
