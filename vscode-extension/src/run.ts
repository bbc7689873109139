// Runs a file's `main` as a task, with the program that runs as the server. No shell ever sees the path.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { withoutLinks } from "./failure";
import { languageId } from "./names";
import { refusalToRun } from "./run-refusal";
import type { Server } from "./server";

/** `target` is the URI that the lens sends, or nothing for the file in the active editor. */
export async function run(server: Server, target: unknown): Promise<void> {
  const uri = typeof target === "string" ? vscode.Uri.parse(target) : vscode.window.activeTextEditor?.document.uri;
  if (uri === undefined) {
    return;
  }
  const program = (await server.program()).path;
  const file = uri.fsPath;
  const refusal =
    refusalToRun({ program, file, scheme: uri.scheme, workspaceIsTrusted: vscode.workspace.isTrusted }) ??
    (await saveSources());
  if (refusal !== undefined) {
    void vscode.window.showWarningMessage(withoutLinks(refusal));
    return;
  }
  // In a window with no folder, VS Code starts a terminal nowhere but at home.
  const cwd = vscode.workspace.workspaceFolders === undefined ? homedir() : path.dirname(file);
  const task = new vscode.Task(
    { type: "process" },
    vscode.workspace.getWorkspaceFolder(uri) ?? vscode.TaskScope.Workspace,
    `run ${vscode.workspace.asRelativePath(uri)}`,
    "tenon",
    new vscode.ProcessExecution(program, ["run", file], { cwd }),
    [],
  );
  task.presentationOptions = { clear: true, echo: false, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}

/** The program reads the disk, and any open file may be imported. Says so if one could not be saved. */
async function saveSources(): Promise<string | undefined> {
  for (const document of vscode.workspace.textDocuments) {
    const unsaved = document.isDirty && document.languageId === languageId && document.uri.scheme === "file";
    if (unsaved && !(await document.save())) {
      return `Nothing was run, because ${document.fileName} could not be saved.`;
    }
  }
  return undefined;
}
