// Goes to the next or the previous goal, and selects it so that typing replaces it.

import * as vscode from "vscode";
import { checkedEditor, toRange } from "./documents";
import { type Direction, goalFrom } from "./goal-order";
import type { Server } from "./server";

const noticeMilliseconds = 4000;

export async function goToGoal(server: Server, direction: Direction): Promise<void> {
  const editor = checkedEditor();
  if (editor === undefined) {
    return;
  }
  const { uri, version } = editor.document;
  const goals = await server.ask("goals", { uri });
  // Moving the cursor of someone who has gone on typing would put their text in the wrong place.
  if (editor.document.version !== version) {
    return;
  }
  const goal = goalFrom(editor.selection, direction, goals);
  if (goal === undefined) {
    vscode.window.setStatusBarMessage("This file has no open goals.", noticeMilliseconds);
    return;
  }
  const range = toRange(goal.range);
  editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
