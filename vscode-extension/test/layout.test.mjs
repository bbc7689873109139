// The layout of the type hierarchy.

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { arrange } from "../webview/layout.ts";

function drawingOf(count, edges) {
  const nodes = Array.from({ length: count }, (_, index) => ({ name: `Type${index}`, module: "M", fields: [] }));
  const filled = edges.map((edge) => ({ added: ["field"], narrowed: [], equal: false, ...edge }));
  return arrange({ center: 0, nodes, edges: filled, truncated: false }, ({ text }) => 7 * text.length);
}

const apart = (one, other) =>
  Math.abs(one.x - other.x) >= (one.width + other.width) / 2 ||
  Math.abs(one.y - other.y) >= (one.height + other.height) / 2;

describe("the hierarchy's layout", () => {
  it("has supertypes above, and nothing overlapping or outside, for all 32 subsets of five fields", () => {
    const edges = Array.from({ length: 32 }, (_, subtype) =>
      [1, 2, 4, 8, 16].filter((field) => subtype & field).map((field) => ({ subtype, supertype: subtype - field })),
    );
    const drawing = drawingOf(32, edges.flat());
    for (const { edge, path } of drawing.edges) {
      const [lower, upper] = [drawing.nodes[edge.subtype], drawing.nodes[edge.supertype]];
      assert.deepEqual([path[0].y, path.at(-1).y], [lower.y - lower.height / 2, upper.y + upper.height / 2]);
      assert.ok(path.slice(1).every(({ y }, index) => y < path[index].y));
    }
    const boxes = [...drawing.nodes, ...drawing.edges.map(({ label }) => label)];
    boxes.forEach((box, index) => {
      assert.ok(boxes.slice(0, index).every((other) => apart(box, other)));
      assert.ok(box.x >= box.width / 2 && box.x + box.width / 2 <= drawing.width);
      assert.ok(box.y >= box.height / 2 && box.y + box.height / 2 <= drawing.height);
    });
  });

  it("labels an edge with what it adds and narrows, and cuts what is long", () => {
    const label = (edge) =>
      drawingOf(2, [{ subtype: 1, supertype: 0, ...edge }]).edges[0].label.lines.map(({ text }) => text);
    assert.deepEqual(label({ added: ["a"], narrowed: ["b"] }), ["+ a", "<: b"]);
    assert.deepEqual(label({ added: [..."abcdef"] }), ["+ a", "+ b", "+ c", "3 more"]);
    assert.deepEqual(label({ added: ["𝔸".repeat(40)] }), [`+ ${"𝔸".repeat(25)}…`]);
    assert.deepEqual(label({ added: [], equal: true }), ["equal"]);
  });

  it("places a type that stands alone", () => {
    const { nodes, width, height } = drawingOf(1, []);
    assert.deepEqual([nodes[0].x, nodes[0].y], [width / 2, height / 2]);
  });
});
