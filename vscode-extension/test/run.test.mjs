// When a file is not run.

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { refusalToRun } from "../src/run-refusal.ts";

describe("running a file", () => {
  const refusal = (changes) =>
    refusalToRun({ program: "/bin/tenon", file: "/a/Main.tn", scheme: "file", workspaceIsTrusted: true, ...changes });

  it("takes a path with any of a shell's characters", () => {
    assert.equal(refusal({ file: `/a b/$(c) 'd' "e";.tn` }), undefined);
  });

  it("says what to do about Restricted Mode, an unsaved buffer and a path that VS Code would expand", () => {
    assert.match(refusal({ workspaceIsTrusted: false }), /Manage Workspace Trust/);
    assert.match(refusal({ scheme: "untitled" }), /Save this one/);
    assert.match(refusal({ file: "/${env:HOME}/Main.tn" }), /as a variable\. Rename it/);
  });
});
