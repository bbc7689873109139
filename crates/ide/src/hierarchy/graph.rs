//! The graph around a type, grown from the centre outwards. Of equal types, only the first has edges to other groups.

use std::collections::VecDeque;

use tenon_kernel::Ground;

use super::order::{Direction, Named, Order};
use super::{TypeGraph, TypeGraphEdge, describe};

const MAX_NODES: usize = 60;

struct Growing<'own, 'database> {
    order: &'own Order<'database>,
    nodes: Vec<Named<'database>>,
    edges: Vec<TypeGraphEdge>,
    truncated: bool,
}

pub(super) fn around<'database>(order: &Order<'database>, center: Named<'database>) -> Option<TypeGraph> {
    let types = order.types();
    let [(equal, above), (_, below)] = [Direction::Up, Direction::Down].map(|way| order.relatives(center, &types, way));
    let mut graph = Growing { order, nodes: vec![center], edges: Vec::new(), truncated: false };
    graph.add_equals(0, &equal);
    // Each with the types among which those beyond it are.
    let mut pending = VecDeque::from([(0, Direction::Up, &above), (0, Direction::Down, &below)]);
    while let Some((near, direction, types)) = pending.pop_front() {
        let (_, beyond) = order.relatives(graph.nodes[near], types, direction);
        for group in order.nearest(&beyond, direction) {
            let known = graph.nodes.iter().position(|node| node.global == group[0].global);
            let Some(far) = known.or_else(|| graph.add(group[0])) else { continue };
            let (subtype, supertype) = if direction == Direction::Up { (near, far) } else { (far, near) };
            graph.connect(subtype, supertype);
            if known.is_none() {
                graph.add_equals(far, &group[1..]);
                pending.push_back((far, direction, types));
            }
        }
    }
    let nodes = graph.nodes.iter().map(|named| describe(order.database, *named)).collect::<Option<_>>()?;
    Some(TypeGraph { center: 0, nodes, edges: graph.edges, truncated: graph.truncated })
}

impl<'database> Growing<'_, 'database> {
    fn add(&mut self, named: Named<'database>) -> Option<usize> {
        if self.nodes.len() == MAX_NODES {
            self.truncated = true;
            return None;
        }
        self.nodes.push(named);
        Some(self.nodes.len() - 1)
    }

    fn add_equals(&mut self, supertype: usize, equals: &[Named<'database>]) {
        for &equal in equals {
            let Some(subtype) = self.add(equal) else { return };
            self.edges.push(TypeGraphEdge { subtype, supertype, added: Vec::new(), narrowed: Vec::new(), equal: true });
        }
    }

    fn connect(&mut self, subtype: usize, supertype: usize) {
        let (smaller, larger) = (self.nodes[subtype], self.nodes[supertype]);
        let added = match (&smaller.summary.ground, &larger.summary.ground) {
            (Ground::Record(more), Ground::Record(fewer)) | (Ground::Variant(fewer), Ground::Variant(more)) => {
                more.names().iter().filter(|label| fewer.slot(**label).is_none()).map(ToString::to_string).collect()
            }
            _ => Vec::new(),
        };
        let narrowed = self.order.database.narrowed_labels(self.order.file, smaller.global, larger.global);
        let narrowed = narrowed.iter().map(ToString::to_string).collect();
        self.edges.push(TypeGraphEdge { subtype, supertype, added, narrowed, equal: false });
    }
}
