// Draws a hierarchy as SVG. A type is a link, for the pointer and the keyboard, and lights up its edges.

import type { Point } from "@dagrejs/dagre";
import type { HierarchyView } from "../src/panels/messages";
import type { TypeEdge } from "../src/protocol";
import { svg } from "./elements";
import { choose } from "./host";
import { arrange, type Box, type Line, lineHeight } from "./layout";

const arrowLength = 7;

export function picture(view: HierarchyView): SVGSVGElement {
  const drawing = arrange(view, widthOf);
  const edges = drawing.edges.map(({ edge, label, path }) => {
    const line = svg("path", { class: "line", d: curve(path) });
    const head = svg("path", { class: "head", d: arrowhead(path) });
    const parts = [svg("title", {}, describe(edge, view)), line, ...(edge.equal ? [] : [head]), ...boxed(label)];
    return { edge, element: svg("g", { class: edge.equal ? "edge equal" : "edge" }, ...parts) };
  });
  const nodes = drawing.nodes.map((box, index) => {
    const touching = edges.filter(({ edge }) => edge.subtype === index || edge.supertype === index);
    return {
      box,
      element: node(
        view,
        index,
        box,
        touching.map(({ element }) => element),
      ),
    };
  });
  // Tab goes through the types in the order of reading.
  nodes.sort((one, other) => one.box.y - other.box.y || one.box.x - other.box.x);
  const elements = [...edges, ...nodes].map(({ element }) => element);
  return svg("svg", { viewBox: `0 0 ${drawing.width} ${drawing.height}` }, ...elements);
}

function node(view: HierarchyView, index: number, box: Box, edges: Element[]): SVGElement {
  const { name = "", module = "", fields = [] } = view.nodes[index] ?? {};
  const element = svg(
    "g",
    { class: "node", role: "link", tabindex: 0, "aria-label": name, "aria-current": String(index === view.center) },
    svg("title", {}, `${name}, in ${module}\n${fields.join(", ")}`),
    ...boxed(box),
  );
  element.addEventListener("click", () => {
    choose(index);
  });
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      choose(index);
    }
  });
  for (const [event, lit] of Object.entries({ pointerenter: true, focus: true, pointerleave: false, blur: false })) {
    element.addEventListener(event, () => {
      edges.forEach((edge) => edge.classList.toggle("lit", lit));
    });
  }
  return element;
}

function boxed({ x, y, width, height, lines }: Box): SVGElement[] {
  const first = y - ((lines.length - 1) * lineHeight) / 2;
  return [
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5 }),
    ...lines.map(({ text, style }, index) => svg("text", { class: style, x, y: first + index * lineHeight }, text)),
  ];
}

/** All that an edge stands for, since its label may be cut short. */
function describe({ subtype, supertype, added, narrowed, equal }: TypeEdge, { nodes }: HierarchyView): string {
  const [lower = "", upper = ""] = [subtype, supertype].map((index) => nodes[index]?.name);
  // Among variants it is the supertype that has more.
  const larger = nodes[supertype]?.fields.includes(added[0] ?? "") === true ? upper : lower;
  return [
    equal ? `${lower} and ${upper} include each other` : `${lower} <: ${upper}`,
    ...(added.length > 0 ? [`${larger} adds ${added.join(", ")}`] : []),
    ...(narrowed.length > 0 ? [`${lower} narrows ${narrowed.join(", ")}`] : []),
  ].join("\n");
}

/** Passes each point going straight up, and arrives under the arrowhead. */
function curve(path: Point[]): string {
  const steps = path.map((point, index) => {
    const previous = path[index - 1];
    if (previous === undefined) {
      return `M ${point.x} ${point.y}`;
    }
    const y = index === path.length - 1 ? point.y + arrowLength : point.y;
    const middle = (previous.y + y) / 2;
    return `C ${previous.x} ${middle} ${point.x} ${middle} ${point.x} ${y} V ${point.y}`;
  });
  return steps.join(" ");
}

function arrowhead(path: Point[]): string {
  const { x = 0, y = 0 } = path.at(-1) ?? {};
  return `M ${x} ${y + 1} l 3.5 ${arrowLength} h -7 z`;
}

/** Text is measured in the page, since its font is the user's. */
function widthOf({ text, style }: Line): number {
  const sample = svg("text", { class: style }, text);
  const holder = document.body.appendChild(svg("svg", {}, sample));
  const width = sample.getComputedTextLength();
  holder.remove();
  return width;
}
