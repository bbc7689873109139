// The HTML of a panel. It holds none of the user's text, and may load nothing but its own script and style sheet.

import { randomBytes } from "node:crypto";

export function page(script: string, styleSheet: string): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" nonce="${nonce}" href="${attribute(styleSheet)}">
  </head>
  <body>
    <main></main>
    <p class="waiting">Checking…</p>
    <script nonce="${nonce}" src="${attribute(script)}"></script>
  </body>
</html>`;
}

function attribute(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
}
