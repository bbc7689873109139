// Unicode input, key by key and faster than anyone types.

import assert from "node:assert/strict";
import { setSettings } from "../editor.js";
import { editor, step } from "../sitting.js";

const raw = String.raw;
const { keyboard } = editor;

async function typeAnew(text) {
  await keyboard.press("Escape");
  await keyboard.press("ControlOrMeta+A");
  await keyboard.press("Delete");
  await keyboard.type(text);
}

export function unicode() {
  step("replaces an abbreviation after an operand, and leaves a lambda and an escape alone", async () => {
    await editor.open("Readme.tn");
    // Replacements are made in order, so once the last is there, none is still to come.
    await typeAnew(raw`def f : Int \to Int = \to => to def s = "a\to \n" def g (n : Int) : Bool = n \le 1`);
    await editor.shows(raw`def f : Int → Int = \to => to def s`);
    await editor.shows(raw`= "a\to \n" def g (n : Int) : Bool = n ≤ 1`);
  });

  step("tells how to type a symbol", async () => {
    await keyboard.press("ArrowLeft");
    await keyboard.press("ArrowLeft");
    await keyboard.press("ArrowLeft");
    assert.match(await editor.hover("Type ≤"), /Type ≤ as \\le, \\<=, or \\leq/);
  });

  step("takes a replacement back in one undo", async () => {
    await typeAnew(raw`A \to `);
    await editor.shows("A → ");
    await keyboard.press("ControlOrMeta+Z");
    await keyboard.type(raw`B \times C`);
    await editor.shows(raw`A \to B × C`);
  });

  step("replaces on Tab where a lambda could start, and from the list", async () => {
    await typeAnew(raw`(\alpha`);
    await editor.summon(["Control+Space"], editor.suggestion("α"));
    await keyboard.press("Tab");
    await editor.shows("(α)");
    await keyboard.type(raw` \oplu`);
    await editor.summon(["Control+Space"], editor.suggestion("oplus"));
    await editor.suggestion("oplus").click();
    await editor.shows("(α ⊕)");
  });

  step("decides for each cursor", async () => {
    await typeAnew("");
    await keyboard.insertText("a\nf =\nb");
    await keyboard.press("ControlOrMeta+A");
    await keyboard.press("Shift+Alt+I");
    await keyboard.type(raw` \to x`);
    await editor.shows("a → x\nf = \\to x\nb → x");
  });

  step("follows its settings", async () => {
    setSettings({ "tenon.unicodeInput.abbreviations": { tensor: "⊗" } });
    await editor.untilShown(() => typeAnew(raw`a \tensor b`), "a ⊗ b");
    setSettings({ "tenon.unicodeInput.enabled": false });
    // The result's hint comes later than a replacement would.
    await editor.untilShown(() => typeAnew(raw`def a = 1 \le 2 #eval 6 * 7`), /1 \\le 2 .*42/);
    setSettings({});
    await editor.revert();
  });
}
