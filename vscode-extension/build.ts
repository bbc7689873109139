// Writes the bundles and the grammars to an emptied `out/`. `cargo xtask` then adds the server and packs the folder.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { markdownGrammar } from "./syntaxes/markdown";
import { tenonGrammar } from "./syntaxes/tenon";

rmSync("out", { recursive: true, force: true });
mkdirSync("out");
writeFileSync("out/tenon.tmLanguage.json", JSON.stringify(tenonGrammar));
writeFileSync("out/markdown.tmLanguage.json", JSON.stringify(markdownGrammar));
const extension = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  metafile: true,
});
const pages = buildSync({
  entryPoints: ["goals", "hierarchy"].flatMap((name) => [`webview/${name}.ts`, `webview/${name}.css`]),
  outdir: "out/webview",
  bundle: true,
  target: "es2022",
  metafile: true,
});

// The licences of the bundled packages must travel with their code.
const inputs = [extension, pages].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
const licences = [...folders].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
);
writeFileSync("out/LICENSES-BUNDLED", licences.join("\n\n"));
