// The walkthrough, doing what its pages say, and running a program.

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import path from "node:path";
import { workspace } from "../editor.js";
import { editor, onDisk, step, visit } from "../sitting.js";

const { keyboard } = editor;

export function walkthrough() {
  step("opens a starter file that has one goal and no error", async () => {
    await editor.run("Welcome: Open Walkthrough");
    await editor.choose("Get Started with Tenon");
    await editor.page.locator(".monaco-button", { hasText: "Open Starter File" }).click();
    await editor.file("Untitled-1").waitFor();
    await editor.page.locator(".editor-instance .squiggly-warning").waitFor({ state: "attached" });
    assert.equal(await editor.squiggles.count(), 0);
    await editor.text(/^Fill a goal$/).click();
    await editor.page.locator(".monaco-button", { hasText: "Show Goals" }).click();
    await editor.panel("goals").getByRole("button", { name: "?next : Port" }).click();
    await editor.page.locator('[id="status.editor.selection"]', { hasText: "5 selected" }).waitFor();
    await editor.screenshot("walkthrough");
  });

  step("refuses the wrong answer to that goal, and accepts the right one", async () => {
    await keyboard.type("p + 2");
    await editor.squiggleComes();
    await keyboard.press("Backspace");
    await keyboard.type("1");
    await editor.squigglesGo();
  });

  step("says that an unsaved buffer must be saved to run", async () => {
    await editor.run("Tenon: Run File");
    await editor.notification("Only a file on a disk can be run").waitFor();
    await editor.run("View: Revert and Close Editor");
    await editor.run("View: Close All Editor Groups");
  });

  step("saves a file and runs it from the lens", async () => {
    // A shell would take this name apart.
    const file = "A 'b' & $c.tn";
    copyFileSync(path.join(workspace, "Main.tn"), path.join(workspace, file));
    await visit(file, "6 * 7$0");
    await keyboard.type("0");
    await editor.lens("Run").click();
    await editor.page.locator(".xterm-rows", { hasText: "The answer is 420" }).waitFor();
    assert.match(onDisk(file), /6 \* 70/);
  });
}
