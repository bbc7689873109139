// One sitting in a real VS Code, with the packed extension installed, no `tenon` on PATH, and a copy of `workspace/`.

import { after, describe } from "node:test";
import { editor } from "./sitting.js";
import { language, markdown } from "./steps/language.js";
import { panels } from "./steps/panels.js";
import { recovery, starting } from "./steps/server.js";
import { unicode } from "./steps/unicode.js";
import { walkthrough } from "./steps/walkthrough.js";

describe("Tenon in VS Code", () => {
  after(() => editor.close());
  describe("starting", starting);
  describe("the language's features", language);
  describe("Unicode input", unicode);
  describe("the panels", panels);
  describe("the first five minutes", walkthrough);
  describe("recovery", recovery);
  // Last, since loading the grammars of all that Markdown embeds slows whatever comes after.
  describe("Markdown", markdown);
});
