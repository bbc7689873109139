// The goals panel. It follows the cursor of the Tenon editor that was used last.

import * as path from "node:path";
import * as vscode from "vscode";
import { checkedEditor, isChecked, toRange } from "../documents";
import type { Server } from "../server";
import type { GoalsView } from "./messages";
import { type Content, Panel } from "./panel";

export class GoalsPanel extends Panel<GoalsView> {
  constructor(server: Server, folder: vscode.Uri) {
    super(server, folder, "goals", "Tenon Goals");
    this.source = checkedEditor();
    const follow = this.follow.bind(this);
    this.listeners.push(
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeVisibleTextEditors(follow),
      // Changing a buffer's language opens its document anew, in the same editor.
      vscode.workspace.onDidOpenTextDocument(follow),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.source) {
          this.refresh();
        }
      }),
    );
  }

  /** While the focus is elsewhere, such as in the panel itself, the last editor counts for as long as it is in sight. */
  private follow(): void {
    const source =
      checkedEditor() ??
      vscode.window.visibleTextEditors.find((editor) => editor === this.source && isChecked(editor.document));
    if (source !== this.source) {
      this.source = source;
      this.refresh();
    }
  }

  protected async content(signal: AbortSignal): Promise<Content<GoalsView>> {
    if (this.source === undefined) {
      return "Put the cursor in a Tenon file to see what is expected there.";
    }
    const { uri } = this.source.document;
    const position = this.source.selection.start;
    const [here, goals] = await Promise.all([
      this.server.ask("goal", { uri, position }, signal),
      this.server.ask("goals", { uri }, signal),
    ]);
    const entries = goals.map(({ name, expected, range }) => ({
      name,
      expected,
      line: range.start.line + 1,
      current: here !== null && toRange(range).isEqual(toRange(here.range)),
    }));
    return {
      view: { file: path.posix.basename(uri.path), here, goals: entries },
      targets: goals.map(({ range }) => ({ uri, range })),
    };
  }
}
