// The page of the goals panel: what is known at the cursor, and the open goals of the file.

import type { GoalsView } from "../src/panels/messages";
import { button, html } from "./elements";
import { choose, start } from "./host";

start((view: GoalsView, main) => {
  main.replaceChildren(...atCursor(view.here), openGoals(view));
});

function atCursor(here: GoalsView["here"]): HTMLElement[] {
  if (here === null) {
    return [section("At the cursor", remark("Put the cursor on a term, or write ? where one is missing."))];
  }
  const expected =
    here.expected === null
      ? remark("No type is expected here.")
      : html(
          "div",
          { class: "expected code" },
          ...(here.goal === null ? [] : [goalName(here.goal), sign(" : ")]),
          here.expected,
        );
  const variables = here.variables.map(({ name, type, value }) => [
    html("span", { class: "variable" }, name),
    sign(" : "),
    type,
    ...(value === null ? [] : [sign(" = "), value]),
  ]);
  return [
    section(here.goal === null ? "Expected type" : "Goal", expected),
    ...listing("Variables", variables),
    ...listing(
      "Facts",
      here.facts.map((fact) => [fact]),
    ),
  ];
}

function openGoals({ file, goals }: GoalsView): HTMLElement {
  const entries = goals.map(({ name, expected, line, current }, index) => {
    const goal = html("span", { class: "code" }, goalName(name), ...(expected === null ? [] : [sign(" : "), expected]));
    const attributes = { "aria-current": String(current), title: expected ?? name };
    const jump = (): void => {
      choose(index);
    };
    return html("li", {}, button(attributes, jump, goal, html("span", { class: "remark" }, `line ${line}`)));
  });
  const body = goals.length === 0 ? remark("None.") : html("ul", { class: "goals" }, ...entries);
  return section(`Open goals in ${file}`, body);
}

/** Nothing, if there are no rows. */
function listing(title: string, rows: (Node | string)[][]): HTMLElement[] {
  const items = rows.map((row) => html("li", { class: "code" }, ...row));
  return rows.length === 0 ? [] : [section(title, html("ul", { class: "rows" }, ...items))];
}

function section(title: string, body: HTMLElement): HTMLElement {
  return html("section", { "aria-label": title }, html("h2", {}, title), body);
}

function goalName(name: string): HTMLElement {
  return html("span", { class: "goal" }, name.startsWith("?") ? name : `?${name}`);
}

function sign(text: string): HTMLElement {
  return html("span", { class: "remark" }, text);
}

function remark(text: string): HTMLElement {
  return html("p", { class: "remark" }, text);
}
