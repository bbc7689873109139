// What the package's JSON files must agree on with the code, and with the rest of the project.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import * as names from "../src/names.ts";

const read = (file) => readFileSync(new URL(`../${file}`, import.meta.url), "utf8");
const manifest = JSON.parse(read("package.json"));

describe("the package", () => {
  it("declares the commands that the code registers", () => {
    const declared = manifest.contributes.commands.map(({ command }) => command);
    const registered = Object.keys(names).filter((name) => name.endsWith("Command"));
    assert.deepEqual(declared.toSorted(), registered.map((name) => names[name]).toSorted());
  });

  it("offers only commands that it declares", () => {
    const { commands, menus, keybindings, walkthroughs } = manifest.contributes;
    const offered = JSON.stringify([menus, keybindings, walkthroughs]).matchAll(/ommand(?:":"|:)(tenon\.\w+)/g);
    const unknown = [...offered].filter(([, name]) => !commands.some(({ command }) => command === name));
    assert.deepEqual(unknown, []);
  });

  it("has every setting in the manual, with its default", () => {
    const manual = read("../docs/editors.md");
    for (const [name, setting] of Object.entries(manifest.contributes.configuration.properties)) {
      assert.ok(manual.includes(`| \`${name}\` | \`${JSON.stringify(setting.default)}\` |`), name);
    }
  });

  it("quotes only the starter file in its walkthrough", () => {
    const pages = manifest.contributes.walkthroughs[0].steps.map(({ media }) => read(media.markdown));
    const blocks = [...pages.join("").matchAll(/```tenon\n([^`]*)```/g)];
    assert.notEqual(blocks.length, 0);
    for (const [, block] of blocks) {
      assert.ok(read("walkthrough/Starter.tn").includes(block), block);
    }
  });

  it("keeps the server's path from an untrusted workspace", () => {
    assert.ok(names.serverPathSetting in manifest.contributes.configuration.properties);
    assert.deepEqual(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations, [names.serverPathSetting]);
  });

  it("has the version of the server inside it", () => {
    assert.equal(manifest.version, /^version = "(.*)"$/m.exec(read("../Cargo.toml"))[1]);
  });

  it("is locked to versions, and to no registry", () => {
    for (const folder of [".", "code-server", "editor-test"]) {
      assert.doesNotMatch(read(`${folder}/package-lock.json`), /"resolved"/, folder);
    }
  });
});
