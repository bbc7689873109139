// Lays a graph out in layers, with dagre.
//
// What dagre finds depends much on the order in which it is given the graph, so this tries several and keeps the best.
// The orders are fixed, so one graph always gives one picture.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";

interface Size {
  width: number;
  height: number;
}

/** An edge between two nodes, by their indices, and the size of its label. */
interface Link {
  upper: number;
  lower: number;
  size: Size;
}

/** Its nodes are named by their indices. */
type Layers = Graph<GraphLabel, NodeLabel, EdgeLabel>;

const mostAttempts = 16;
/** Of all attempts together, so that a large graph gets fewer. */
const mostLinks = 700;

export function tidiest(nodes: Size[], links: Link[]): Layers {
  const attempts = Math.min(mostAttempts, Math.ceil(mostLinks / (links.length + 1)));
  const candidates = Array.from({ length: attempts }, (_, seed) => layers(nodes, links, seed));
  return candidates.reduce((best, candidate) => (detours(candidate) < detours(best) ? candidate : best));
}

function layers(nodes: Size[], links: Link[], seed: number): Layers {
  const graph: Layers = new Graph();
  graph.setGraph({ nodesep: 18, edgesep: 14, ranksep: 50, marginx: 16, marginy: 16 });
  for (const [index, { width, height }] of shuffled([...nodes.entries()], seed)) {
    graph.setNode(String(index), { width, height });
  }
  for (const { upper, lower, size } of shuffled(links, seed)) {
    graph.setEdge(String(upper), String(lower), { width: size.width, height: size.height, labelpos: "c" });
  }
  layout(graph, {
    customOrder(layered: Layers, order) {
      order(layered);
      untangle(layered);
    },
  });
  return graph;
}

/** Swaps neighbours in a layer for as long as that saves crossings, which dagre leaves undone. */
function untangle(graph: Layers): void {
  const orderOf = (name: string): number => graph.node(name).order ?? 0;
  const crossings = (left: string, right: string): number =>
    (["predecessors", "successors"] as const).flatMap((side) =>
      (graph[side](left) ?? []).flatMap((one) =>
        (graph[side](right) ?? []).filter((other) => orderOf(one) > orderOf(other)),
      ),
    ).length;
  const rankOf = (name: string): number => graph.node(name).rank ?? 0;
  const names = graph.nodes().sort((one, other) => rankOf(one) - rankOf(other) || orderOf(one) - orderOf(other));
  // Each swap leaves fewer crossings in all, so this ends.
  for (let swapped = true; swapped;) {
    swapped = false;
    for (const [index, left] of names.entries()) {
      const right = names[index + 1];
      if (right !== undefined && rankOf(left) === rankOf(right) && crossings(right, left) < crossings(left, right)) {
        [graph.node(left).order, graph.node(right).order] = [orderOf(right), orderOf(left)];
        names.splice(index, 2, right, left);
        swapped = true;
      }
    }
  }
}

/** How far the edges run sideways. Squares, since one long flat edge is harder to follow than several short ones. */
function detours(graph: Layers): number {
  const steps = graph.edges().flatMap((edge) => {
    const { points = [] } = graph.edge(edge);
    return points.map(({ x }, index) => x - (points[index - 1]?.x ?? x));
  });
  return steps.reduce((sum, step) => sum + step ** 2, 0);
}

/** Seed 0 keeps the order. */
function shuffled<Item>(items: Item[], seed: number): Item[] {
  const keyed = items.map((item, index) => ({ item, key: Math.sin(1000 * seed * (index + 1) ** 2) }));
  return keyed.sort((one, other) => one.key - other.key).map(({ item }) => item);
}
