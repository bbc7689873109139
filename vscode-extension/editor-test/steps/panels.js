// The goals panel and the picture of the type hierarchy, and how they look in each kind of theme.

import assert from "node:assert/strict";
import { eventually } from "../editor.js";
import { editor, placeOf, step, visit } from "../sitting.js";

const vehicles = "Transport/Vehicles.tn";
const { keyboard } = editor;
const goals = editor.panel("goals");
const hierarchy = editor.panel("hierarchy");
const part = (name) => goals.getByRole("region", { name });
const type = (name) => hierarchy.getByRole("link", { name, exact: true });

/** Takes a screenshot in each theme, and checks that the panel's text takes another colour in each. */
async function inEachTheme(name, panel) {
  const colours = new Set();
  for (const theme of ["light", "high-contrast", "dark"]) {
    await editor.setTheme(theme, panel);
    colours.add(await editor.colour(panel.locator("main")));
    await editor.screenshot(`${name}-${theme}`);
  }
  assert.equal(colours.size, 3);
}

export function panels() {
  step("opens the goals panel without taking the focus, and goes from goal to goal", async () => {
    await editor.run("View: Close All Editors");
    await keyboard.press("ControlOrMeta+B");
    await editor.open("Goals.tn");
    await editor.button(/^Show Goals/).click();
    await part("Open goals in Goals.tn").getByRole("button").nth(2).waitFor();
    await editor.pressToGoal("previous");
    await editor.cursorAt(placeOf("Goals.tn", "String = ?$0")).waitFor();
    // The name is markup, if it is not shown as text.
    await part("Variables").getByText("<b>bold</b>").waitFor();
    await editor.pressToGoal("next");
    await editor.cursorAt(placeOf("Goals.tn", "?sum$0")).waitFor();
  });

  step("shows the expected type, the variables and the facts", async () => {
    await part(/^Goal$/)
      .getByText(/\?sum : .*tank\.size/)
      .waitFor();
    const variables = await part("Variables").getByRole("listitem").allInnerTexts();
    assert.deepEqual(variables, ["tank : Tank", "more : Nat", "room : Int = tank.size - tank.level"]);
    assert.match(await part("Facts").innerText(), /more <= room/);
    await inEachTheme("goals", goals);
  });

  step("jumps to a goal that is clicked, and follows edits and the cursor", async () => {
    await goals.getByRole("button", { name: "?full" }).click();
    await editor.cursorAt(placeOf("Goals.tn", "?full$0")).waitFor();
    await part(/^Goal$/)
      .getByText("?full : Tank")
      .waitFor();
    await keyboard.type("tank");
    await goals.getByRole("button", { name: "?full" }).waitFor({ state: "detached" });
    await part("Expected type").getByText("Tank", { exact: true }).waitFor();
    await editor.revert();
  });

  step("draws a diamond, with supertypes above and the added fields on its edges", async () => {
    await editor.run("View: Close All Editor Groups");
    await visit(vehicles, "type Tr$0uck");
    await editor.run("Tenon: Draw Type Hierarchy");
    await type("Truck").and(hierarchy.locator("[aria-current=true]")).waitFor();
    const heights = ["Vehicle", "Driven", "Loaded", "Truck", "Van"].map(
      async (name) => (await type(name).boundingBox()).y,
    );
    const [vehicle, driven, loaded, truck, van] = await Promise.all(heights);
    assert.ok(vehicle < driven && Math.abs(driven - loaded) < 1 && loaded < truck && truck < van);
    const edge = hierarchy.locator(".edge", { hasText: "Van <: Truck" });
    assert.deepEqual(await edge.locator("text").allTextContents(), ["+ doors", "<: capacity"]);
    await inEachTheme("hierarchy", hierarchy);
  });

  step("redraws after an edit, and jumps to a type by pointer and by keyboard", async () => {
    await visit(vehicles, "$0type Vehicle");
    await keyboard.insertText("type `<i>Named</i>` = { name : String }\n");
    await type(/<i>Named<\/i>/).waitFor();
    const lineLower = (excerpt) => editor.onLine(placeOf(vehicles, excerpt).line + 1);
    await type("Loaded").click();
    await lineLower("type $0Loaded").waitFor();
    await type("Truck").focus();
    await keyboard.press("Tab");
    await keyboard.press("Enter");
    await lineLower("type $0Van").waitFor();
    await editor.revert();
  });

  step("draws thirty types, and fits them into the panel on request", async () => {
    await visit("Algebra.tn", "type $0Carrier");
    await editor.run("Tenon: Draw Type Hierarchy");
    await type("Reals").waitFor();
    assert.ok((await hierarchy.getByRole("link").count()) >= 30);
    await editor.screenshot("hierarchy-large");
    await hierarchy.getByRole("button", { name: "Show the whole picture" }).click();
    await eventually(async () => {
      assert.ok(await hierarchy.locator(".canvas").evaluate((canvas) => canvas.scrollHeight <= canvas.clientHeight));
    });
    await editor.run("View: Close All Editor Groups");
  });
}
