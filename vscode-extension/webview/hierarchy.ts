// The page of the hierarchy panel: the picture, its legend, zooming and dragging.

import type { HierarchyView } from "../src/panels/messages";
import { button, html } from "./elements";
import { start } from "./host";
import { picture } from "./picture";

const zoomStep = 1.25;
const scales = { least: 0.1, readable: 0.7, roomy: 1.2, most: 3 };

const canvas = html("div", { class: "canvas" });
let drawn: SVGSVGElement | undefined;
let center: string | undefined;
/** Nothing until the user zooms. Till then the picture fits the panel, as far as it stays readable. */
let chosenScale: number | undefined;

start((view: HierarchyView, main) => {
  const { name = "", module = "" } = view.nodes[view.center] ?? {};
  const sameCenter = center === `${module} ${name}` && canvas.isConnected;
  const { scrollLeft, scrollTop } = canvas;
  center = `${module} ${name}`;
  drawn = picture(view);
  canvas.replaceChildren(drawn);
  main.replaceChildren(header(name), canvas, legend(view));
  if (sameCenter) {
    resize();
    canvas.scrollTo(scrollLeft, scrollTop);
  } else {
    chosenScale = undefined;
    resize();
    drawn.querySelector('[aria-current="true"]')?.scrollIntoView({ block: "center", inline: "center" });
  }
});
window.addEventListener("resize", resize);
canvas.addEventListener("mousemove", ({ buttons, movementX, movementY }) => {
  if (buttons === 1) {
    canvas.scrollBy(-movementX, -movementY);
  }
});

function header(name: string): HTMLElement {
  const zoomButton = (text: string, title: string, wanted: () => number): HTMLElement =>
    button(
      { title, "aria-label": title },
      () => {
        zoom(wanted());
      },
      text,
    );
  return html(
    "header",
    {},
    html("h2", { class: "code" }, name),
    zoomButton("−", "Zoom out", () => scale() / zoomStep),
    zoomButton("+", "Zoom in", () => scale() * zoomStep),
    zoomButton("Fit", "Show the whole picture", fittingScale),
  );
}

function legend({ nodes, truncated }: HierarchyView): HTMLElement {
  const entry = (style: string, sign: string, meaning: string): HTMLElement =>
    html("span", {}, html("span", { class: style }, sign), ` ${meaning}`);
  const entries =
    nodes.length === 1
      ? ["No other named type includes this one, or is included in it."]
      : [entry("", "↑", "supertype"), entry("added", "+", "added"), entry("narrowed", "<:", "narrowed")];
  const cut = truncated ? [html("span", {}, `Only the nearest ${nodes.length} types are shown.`)] : [];
  return html("footer", { class: "remark" }, ...entries, ...cut);
}

function fittingScale(): number {
  const { width = 1, height = 1 } = drawn?.viewBox.baseVal ?? {};
  return Math.min((canvas.offsetWidth - 1) / width, (canvas.offsetHeight - 1) / height, scales.roomy);
}

function scale(): number {
  return chosenScale ?? Math.max(fittingScale(), scales.readable);
}

function resize(): void {
  const factor = scale();
  drawn?.setAttribute("width", String(drawn.viewBox.baseVal.width * factor));
  drawn?.setAttribute("height", String(drawn.viewBox.baseVal.height * factor));
}

/** Keeps what is in the middle of the panel there. */
function zoom(wanted: number): void {
  const across = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
  const down = (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight;
  chosenScale = Math.min(Math.max(wanted, scales.least), scales.most);
  resize();
  canvas.scrollTo(
    across * canvas.scrollWidth - canvas.clientWidth / 2,
    down * canvas.scrollHeight - canvas.clientHeight / 2,
  );
}
