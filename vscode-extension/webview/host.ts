// A page's side of the talk with the extension: it shows what it is sent, and reports which entry was chosen.

import type { FromPage, ToPage } from "../src/panels/messages";
import { html } from "./elements";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
let revision = 0;

export function choose(index: number): void {
  extension.postMessage({ kind: "choose", index, revision });
}

/** `render` fills the page's main element. It is not called for a view equal to the last, so scrolling and focus stay. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it names what this page is sent
export function start<View>(render: (view: View, main: HTMLElement) => void): void {
  const main = document.querySelector("main") ?? document.body;
  let showing: string | undefined;
  window.addEventListener("message", ({ data, origin }: MessageEvent<ToPage<View>>) => {
    if (origin !== window.origin) {
      return;
    }
    main.setAttribute("aria-busy", String(data.kind === "waiting"));
    if (data.kind === "notice") {
      showing = undefined;
      main.replaceChildren(html("p", { class: "notice" }, data.text));
    } else if (data.kind === "view") {
      revision = data.revision;
      const text = JSON.stringify(data.view);
      if (text !== showing) {
        showing = text;
        render(data.view, main);
      }
    }
  });
  extension.postMessage({ kind: "ready" });
}
