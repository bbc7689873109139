// What the tests share: one editor, and steps that each start from where the one before ended.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { it } from "node:test";
import { Editor, workspace } from "./editor.js";

export const editor = await Editor.launch();
let failed = false;

/** A test that leaves a screenshot if it fails. The later ones are then skipped, since they would only wait. */
export function step(name, body) {
  it(name, async (context) => {
    if (failed) {
      return context.skip("an earlier test failed");
    }
    try {
      await body();
    } catch (error) {
      failed = true;
      await editor.screenshot("failure");
      throw error;
    }
  });
}

export const onDisk = (file) => readFileSync(path.join(workspace, file), "utf8");

/** Where `$0` is, in the first piece of `file` that reads as `excerpt`. */
export function placeOf(file, excerpt) {
  const text = onDisk(file);
  const start = text.indexOf(excerpt.replace("$0", ""));
  assert.notEqual(start, -1, `${file} has no ${excerpt}`);
  const lines = text.slice(0, start + excerpt.indexOf("$0")).split("\n");
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

/** Opens `file` with the cursor at the `$0` of `excerpt`. */
export async function visit(file, excerpt) {
  const place = placeOf(file, excerpt);
  await editor.open(file, place);
  await editor.cursorAt(place).waitFor();
}
