// What the panels and the commands around them do without VS Code.

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { goalFrom } from "../src/goal-order.ts";
import { Latest } from "../src/latest.ts";
import { offsetAfter, startAfter } from "../src/offsets.ts";
import { readMessage } from "../src/panels/messages.ts";
import { page } from "../src/panels/page.ts";

describe("a panel", () => {
  it("asks once for a burst of changes, and drops an answer that a change has overtaken", async (context) => {
    context.mock.timers.enable({ apis: ["setTimeout"] });
    const [answerers, delivered] = [[], []];
    const latest = new Latest(
      () => new Promise((resolve) => answerers.push(resolve)),
      delivered.push.bind(delivered),
      50,
    );
    for (let burst = 0; burst < 3; burst++) {
      latest.refresh();
      latest.refresh();
      context.mock.timers.tick(50);
    }
    assert.equal(answerers.length, 3);
    [0, 2, 1].forEach((index) => answerers[index](index));
    await settled();
    assert.deepEqual(delivered, [2]);
  });

  it("takes nothing from its page but two counts", () => {
    const choice = { kind: "choose", index: 2, revision: 0 };
    assert.deepEqual(readMessage({ ...choice, uri: "file:///Other.tn" }), choice);
    const indices = [-1, 0.5, NaN, "length", null, [1]].map((index) => ({ ...choice, index }));
    for (const message of [
      null,
      undefined,
      "ready",
      7,
      {},
      { kind: "command" },
      { kind: "choose", index: 0 },
      ...indices,
    ]) {
      assert.equal(readMessage(message), undefined);
    }
  });

  it("allows its page only what has a fresh nonce", () => {
    const [first, second] = [page('a"b.js', "a.css"), page("a.js", "a.css")];
    const [, nonce] = /default-src 'none'; script-src 'nonce-(\w{32})'; style-src 'nonce-\1';/.exec(first);
    assert.ok(first.includes(`<script nonce="${nonce}" src="a&quot;b.js">`));
    assert.ok(!second.includes(nonce));
  });
});

describe("going to a goal", () => {
  const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });
  const goals = [range(1, 4, 5), range(1, 8, 10), range(3, 0, 1)].map((range, name) => ({ name, range }));
  const both = (selection) => ["previous", "next"].map((direction) => goalFrom(selection, direction, goals).name);

  it("leaves a selected goal, and goes round at the ends", () => {
    assert.deepEqual(
      goals.map(({ range }) => both(range)),
      [
        [2, 1],
        [0, 2],
        [1, 0],
      ],
    );
  });

  it("selects a goal that the cursor only touches", () => {
    assert.deepEqual(
      [both(range(1, 8, 8)), both(range(1, 10, 10))],
      [
        [0, 1],
        [1, 2],
      ],
    );
  });

  it("finds none where there is none", () => {
    assert.equal(goalFrom(range(0, 0, 0), "next", []), undefined);
  });
});

describe("a place in a document", () => {
  const changes = [
    { rangeOffset: 8, rangeLength: 0, text: "abc" },
    { rangeOffset: 2, rangeLength: 3, text: "x" },
  ];

  it("follows an edit of several parts", () => {
    assert.deepEqual(
      [1, 2, 4, 5, 8].map((offset) => offsetAfter(offset, changes)),
      [1, 2, 2, 3, 9],
    );
    assert.deepEqual(
      changes.map((change) => startAfter(change, changes)),
      [6, 2],
    );
  });
});
