// Places the types and the labels of a hierarchy, with every supertype above its subtypes. It knows nothing of the page.

import type { Point } from "@dagrejs/dagre";
import type { HierarchyView } from "../src/panels/messages";
import type { TypeEdge } from "../src/protocol";
import { tidiest } from "./layers";

export type Style = "name" | "module" | "added" | "narrowed" | "more";

export interface Line {
  text: string;
  style: Style;
}

/** Lines of text around a middle point. */
export interface Box extends Point {
  width: number;
  height: number;
  lines: Line[];
}

export interface Drawing {
  width: number;
  height: number;
  nodes: Box[];
  /** Each path runs up, from the subtype to the supertype. */
  edges: { edge: TypeEdge; label: Box; path: Point[] }[];
}

export const lineHeight = 15;
const mostLines = 4;
const mostCharacters = 28;
const portGap = 14;

export function arrange(view: HierarchyView, widthOf: (line: Line) => number): Drawing {
  const box = (lines: Line[], padding: Point): Box => ({
    x: 0,
    y: 0,
    width: Math.max(0, ...lines.map(widthOf)) + 2 * padding.x,
    height: lines.length * lineHeight + 2 * padding.y,
    lines,
  });
  const severalModules = new Set(view.nodes.map(({ module }) => module)).size > 1;
  const nodes = view.nodes.map(({ name, module }) =>
    box([line(name, "name"), ...(severalModules ? [line(module, "module")] : [])], { x: 12, y: 7 }),
  );
  const labels = view.edges.map((edge) => ({ edge, label: box(labelOf(edge), { x: 4, y: 1 }) }));

  const graph = tidiest(
    nodes,
    labels.map(({ edge, label }) => ({ upper: edge.supertype, lower: edge.subtype, size: label })),
  );
  nodes.forEach((node, index) => {
    const { x = 0, y = 0 } = graph.node(String(index));
    Object.assign(node, { x, y });
  });
  const edges = labels.map(({ edge, label }) => {
    const { x = 0, y = 0, points = [] } = graph.edge(String(edge.supertype), String(edge.subtype));
    // A path runs straight through its label, so that the bends stay clear of the text.
    const through = (point: Point): Point[] =>
      point.y === y ? [1, -1].map((side) => ({ x, y: y + (side * label.height) / 2 })) : [point];
    return { edge, label: { ...label, x, y }, path: points.slice(1, -1).reverse().flatMap(through) };
  });
  nodes.forEach((node, index) => {
    const paths = (end: "subtype" | "supertype"): Point[][] =>
      edges.filter(({ edge }) => edge[end] === index).map(({ path }) => path);
    attach(node, paths("subtype"), "top");
    attach(node, paths("supertype"), "bottom");
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, nodes, edges };
}

/** Leads paths to one side of a node, each to a point of its own and in the order in which they arrive. */
function attach(node: Box, paths: Point[][], side: "top" | "bottom"): void {
  const arrival = (path: Point[]): number => path.at(side === "top" ? 0 : -1)?.x ?? 0;
  const gap = Math.min(portGap, node.width / (paths.length + 1));
  paths
    .toSorted((one, other) => arrival(one) - arrival(other))
    .forEach((path, index) => {
      const x = node.x + (index - (paths.length - 1) / 2) * gap;
      if (side === "top") {
        path.unshift({ x, y: node.y - node.height / 2 });
      } else {
        path.push({ x, y: node.y + node.height / 2 });
      }
    });
}

function labelOf({ added, narrowed, equal }: TypeEdge): Line[] {
  const lines = equal
    ? [line("equal", "more")]
    : [
        ...added.map((label) => line(`+ ${label}`, "added")),
        ...narrowed.map((label) => line(`<: ${label}`, "narrowed")),
      ];
  if (lines.length === 0) {
    return [line("<:", "more")];
  }
  const shown = lines.length > mostLines ? mostLines - 1 : mostLines;
  return [...lines.slice(0, shown), ...(lines.length > shown ? [line(`${lines.length - shown} more`, "more")] : [])];
}

function line(text: string, style: Style): Line {
  const characters = Array.from(text);
  return {
    text: characters.length > mostCharacters ? `${characters.slice(0, mostCharacters - 1).join("")}…` : text,
    style,
  };
}
