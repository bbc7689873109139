// The features that the server gives through the protocol, as VS Code presents them.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { eventually, setSettings, workspace } from "../editor.js";
import { editor, onDisk, placeOf, step, visit } from "../sitting.js";

const delivery = "Delivery.tn";
const vehicles = "Transport/Vehicles.tn";
const { keyboard } = editor;

export function language() {
  step("shows an error as it is typed, and takes it away when it is mended", async () => {
    await visit(delivery, "truck.home$0");
    assert.equal(await editor.squiggles.count(), 0);
    await keyboard.type("s");
    await editor.squiggleComes();
    await keyboard.press("ArrowLeft");
    assert.match(await editor.hover("unknown-field"), /homes/);
    await keyboard.press("Delete");
    await editor.squigglesGo();
  });

  step("gives a selection's type and doc comment on hover", async () => {
    await visit(delivery, "truck.adv$0ance");
    const hover = await editor.hover("one stop further");
    assert.match(hover, /truck\.Place -> truck\.Place/);
    assert.match(hover, /Driven/);
  });

  step("gives a record's fields on hover, the inherited ones too", async () => {
    // A picture for the manual, so it also has an error in it, clear of the hover.
    await visit(delivery, "truck.$0home");
    await keyboard.press("Shift+End");
    await keyboard.insertText("name");
    await editor.squiggleComes();
    await visit(delivery, "(firstStop tr$0uck)");
    const hover = await editor.hover("capacity");
    assert.match(hover, /Truck[^]*\n\s*Place : Set[^]*\n\s*advance : Place -> Place[^]*\n\s*load : Int/);
    await editor.screenshot("editor");
    await editor.revert();
  });

  step("completes a field, with its type", async () => {
    await visit(delivery, "truck.advance truck$0.home");
    await keyboard.press("Shift+End");
    await keyboard.type(".");
    await editor.summon(["Control+Space"], editor.suggestion("advance"));
    const labels = await editor.suggestions.locator(".label-name").allInnerTexts();
    assert.deepEqual(labels.toSorted(), ["Place", "advance", "capacity", "home", "load", "name"]);
    await keyboard.type("ho");
    await editor
      .suggestion(/home.*truck\.Place/)
      .and(editor.page.locator(".focused"))
      .waitFor();
    await keyboard.press("Enter");
    await editor.shows("truck.advance truck.home");
    await editor.revert();
  });

  step("fills in a missing field with a quick fix", async () => {
    await visit(delivery, "$0home = 0");
    await keyboard.press("ControlOrMeta+Shift+K");
    await editor.squiggleComes();
    await editor.quickFix(/missing field|`?home/);
    await editor.shows("home = ?");
    await editor.squigglesGo();
    await editor.revert();
  });

  step("formats a file, with no formatter to choose", async () => {
    await visit(delivery, "$0#eval");
    await keyboard.insertText("def  twice(n:Int):Int=n+n\n");
    await editor.run("Format Document");
    await editor.shows("def twice (n : Int) : Int = n + n");
    await editor.revert();
  });

  step("shows a result as a hint, until a setting turns that off", async () => {
    await editor.shows(/#eval shuttle\.advance 1\W+2/);
    setSettings({ "tenon.inlayHints.results": false });
    await editor.shows(/#eval shuttle\.advance 1$/m);
    setSettings({});
  });

  step("jumps to a field in another file", async () => {
    await visit(delivery, "truck.adv$0ance");
    await keyboard.press("F12");
    await editor.file(vehicles).waitFor();
    await editor.cursorAt(placeOf(vehicles, "$0advance : Place")).waitFor();
    await editor.run("View: Close Editor");
  });

  step("follows an imported file on disk", async () => {
    await editor.open(delivery);
    const text = onDisk(vehicles);
    writeFileSync(path.join(workspace, vehicles), text.replace("advance :", "proceed :"));
    await editor.squiggleComes();
    writeFileSync(path.join(workspace, vehicles), text);
    await editor.squigglesGo();
  });

  step("renames a field, also in a file that is not open", async () => {
    const renamed = [delivery, vehicles].map((file) => onDisk(file).replaceAll("home", "depot"));
    await visit(delivery, "truck.ho$0me");
    await keyboard.press("F2");
    await editor.page.locator(".rename-box input:focus").fill("depot");
    await keyboard.press("Enter");
    await editor.shows("depot = 0");
    await editor.run("File: Save All");
    await eventually(() => assert.deepEqual([delivery, vehicles].map(onDisk), renamed));
  });
}

export function markdown() {
  step("colours a `tenon` block in Markdown as it does a Tenon file", async () => {
    await editor.open(delivery);
    const keywordColour = await editor.colourOf("def");
    writeFileSync(path.join(workspace, "Notes.md"), "```tenon\ndef answer = 42\n```\n");
    await editor.open("Notes.md");
    assert.equal(await editor.colourOf("def"), keywordColour);
    assert.notEqual(await editor.colourOf("42"), keywordColour);
  });
}
