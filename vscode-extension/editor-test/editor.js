// What a user can do and see in VS Code. Every wait is for a condition.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

// Only a bound on how long a failure takes to show.
const patienceMilliseconds = 60_000;
const retryMilliseconds = 3_000;

function given(name) {
  const value = process.env[name];
  if (value === undefined) {
    throw new Error(`${name} is not set. Run these tests with \`cargo xtask test --editors\`.`);
  }
  return value;
}

/** The folder of VS Code's profile, which also takes the screenshots. */
export const profile = given("TENON_PROFILE");
export const workspace = path.join(profile, "examples");

const themes = { light: "Light Modern", dark: "Dark Modern", "high-contrast": "Default High Contrast" };

/** Replaces the workspace's settings. */
export function setSettings(settings) {
  const steady = {
    "editor.occurrencesHighlight": "off",
    // VS Code's list can fail for good if it opens by itself amid keys this fast, so the tests ask for it.
    "editor.quickSuggestions": { other: "off" },
    "editor.suggestOnTriggerCharacters": false,
    "terminal.integrated.gpuAcceleration": "off",
  };
  mkdirSync(path.join(workspace, ".vscode"), { recursive: true });
  writeFileSync(path.join(workspace, ".vscode/settings.json"), JSON.stringify({ ...steady, ...settings }));
}

/** Tries until `attempt` no longer throws. */
export async function eventually(attempt, milliseconds = patienceMilliseconds) {
  const deadline = Date.now() + milliseconds;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(50);
    }
  }
}

export class Editor {
  /** Starts a browser, for the VS Code that `cargo xtask` is serving. */
  static async launch() {
    const browser = await chromium.launch({ executablePath: given("CHROMIUM"), args: ["--disable-gpu"] });
    const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, deviceScaleFactor: 1.5 });
    page.setDefaultTimeout(patienceMilliseconds);
    return new Editor(browser, page);
  }

  constructor(browser, page) {
    this.browser = browser;
    this.page = page;
    this.keyboard = page.keyboard;
    this.squiggles = page.locator(".editor-instance .squiggly-error");
    this.suggestions = page.locator(".suggest-widget.visible .monaco-list-row");
    this.status = page.locator('[id="tenon.tenon.server"] a');
  }

  async logIn(password = given("TENON_PASSWORD")) {
    await this.page.goto(given("TENON_ADDRESS"));
    await this.page.locator("input[type=password]").fill(password);
    await this.keyboard.press("Enter");
  }

  close() {
    return this.browser.close();
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(profile, `${name}.png`), animations: "disabled" });
  }

  text(pattern) {
    return this.page.getByText(pattern).first();
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  notification(pattern) {
    return this.page.locator(".notification-toast", { hasText: pattern });
  }

  /** The editor that shows the file whose path ends in `name`. */
  file(name) {
    const escaped = encodeURIComponent(name).replaceAll("'", "%27").replaceAll("%2F", "/");
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${escaped}"]`);
  }

  /** Types into the box that F1 opens, and takes the entry that has `entry` in it. */
  async pick(typed, entry) {
    await this.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(typed);
    await this.choose(entry);
  }

  async choose(entry) {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: entry }).first().click();
    // Left there, the pointer would raise the tooltip of whatever the list covered.
    await this.page.mouse.move(0, 0);
  }

  run(command) {
    return this.pick(`>${command}`, command);
  }

  async open(name, place) {
    const suffix = place === undefined ? "" : `:${place.line}:${place.column}`;
    await this.pick(path.join(workspace, name) + suffix, path.basename(name));
    await this.file(name).and(this.page.locator(".focused")).waitFor();
  }

  async revert() {
    await this.run("File: Revert File");
    await this.page.locator(".tab.dirty").waitFor({ state: "detached" });
    await this.squigglesGo();
  }

  squiggleComes() {
    return this.squiggles.first().waitFor({ state: "attached" });
  }

  squigglesGo() {
    return this.squiggles.first().waitFor({ state: "detached" });
  }

  /** Waits until the lines in sight, hints and all, hold a text or match a pattern. */
  shows(wanted) {
    return eventually(() => this.assertShown(wanted));
  }

  /** Repeats `action` until it has the effect, for when nothing else shows that a setting has arrived. */
  untilShown(action, wanted) {
    return eventually(async () => {
      await action();
      await eventually(() => this.assertShown(wanted), retryMilliseconds);
    });
  }

  async assertShown(wanted) {
    const lines = await this.page
      .locator(".editor-instance .view-lines > .view-line")
      .evaluateAll((all) => all.sort((one, other) => one.offsetTop - other.offsetTop).map((line) => line.textContent));
    const text = lines.join("\n").replace(/[\u00a0\u200a]/g, " ");
    assert.ok(typeof wanted === "string" ? text.includes(wanted) : wanted.test(text), `no ${wanted} in:\n${text}`);
  }

  suggestion(text) {
    return this.suggestions.filter({ hasText: text }).first();
  }

  lens(title) {
    return this.page.locator(".codelens-decoration a", { hasText: title });
  }

  async quickFix(title) {
    const entry = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await this.summon(["ControlOrMeta+."], entry);
    // The menu ignores the pointer until that has moved.
    await entry.hover({ force: true });
    await entry.click();
  }

  pressToGoal(direction) {
    const keys = process.platform === "darwin" ? "Control+Alt+N" : "Alt+N";
    return this.keyboard.press(direction === "next" ? keys : `Shift+${keys}`);
  }

  /** The page of the panel that is in sight, once that is the one with the script `name`. */
  panel(name) {
    const page = this.page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame");
    return page.locator(`body:has(> script[src$="${name}.js"])`);
  }

  /** Waits until `panel` has taken the theme too. */
  async setTheme(theme, panel) {
    setSettings({ "workbench.colorTheme": themes[theme] });
    await eventually(async () => assert.equal(await panel.getAttribute("data-vscode-theme-kind"), `vscode-${theme}`));
  }

  onLine(line) {
    return this.cursorAt({ line, column: "\\d+" });
  }

  cursorAt({ line, column }) {
    return this.page.locator('[id="status.editor.selection"]', { hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) });
  }

  /** The text of the hover at the cursor, once it has `awaited` in it. */
  async hover(awaited) {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: awaited });
    return (await this.summon(["ControlOrMeta+K", "ControlOrMeta+I"], hover)).replaceAll("\u00a0", " ");
  }

  /** Presses `keys` until `popup` shows, and gives its text. An open one goes stale, and VS Code may drop a request. */
  summon(keys, popup) {
    return eventually(async () => {
      for (const key of ["Escape", ...keys]) {
        await this.keyboard.press(key);
      }
      return popup.innerText({ timeout: retryMilliseconds });
    });
  }

  /** The colour in which the active editor shows `word`, once that is not the colour of plain text. */
  colourOf(word) {
    const token = this.page.locator(".editor-instance .view-line > span > span:not(.mtk1)", {
      hasText: new RegExp(`^\\s*${word}\\s*$`),
    });
    return this.colour(token.first());
  }

  colour(locator) {
    // An element that has just been redrawn has none.
    return eventually(async () => {
      const colour = await locator.evaluate(
        (element) => element.ownerDocument.defaultView.getComputedStyle(element).color,
      );
      assert.notEqual(colour, "");
      return colour;
    });
  }

  /** The running server, as the status item tells of it, once it is another process than `previous`. */
  async server(previous) {
    const other = `[aria-label*="running as process"]:not([aria-label*="process ${previous?.id},"])`;
    const label = await this.status.and(this.page.locator(other)).getAttribute("aria-label");
    const [, id, program] = /process (\d+), from (.*)\. Click/.exec(label);
    return { id: Number(id), program };
  }
}
