// The item in the status bar. It shows beside a Tenon file, and its tooltip is plain text.

import * as vscode from "vscode";
import { describe, type Failure } from "./failure";
import { languageId, restartCommand, showLogCommand } from "./names";
import type { Program } from "./program";

export type Status =
  | { kind: "starting" }
  | { kind: "running"; program: Program; processId: number | undefined }
  | { kind: "failed"; failure: Failure };

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("server", vscode.StatusBarAlignment.Left);
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(this.followEditor.bind(this)),
    // Changing a buffer's language opens its document anew, in the same editor.
    vscode.workspace.onDidOpenTextDocument(this.followEditor.bind(this)),
  ];

  constructor() {
    this.item.name = "Tenon Server";
    this.followEditor();
  }

  show(status: Status): void {
    const [icon, tooltip] = appearance(status);
    const failed = status.kind === "failed";
    this.item.text = `$(${icon}) Tenon`;
    this.item.tooltip = tooltip;
    this.item.accessibilityInformation = { label: tooltip };
    this.item.command = failed ? restartCommand : showLogCommand;
    this.item.backgroundColor = failed ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private followEditor(): void {
    if (vscode.window.activeTextEditor?.document.languageId === languageId) {
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}

function appearance(status: Status): [icon: string, tooltip: string] {
  switch (status.kind) {
    case "starting":
      return ["loading~spin", "The Tenon server is starting."];
    case "running": {
      const { version, path } = status.program;
      return [
        "check",
        `${version} is running as process ${String(status.processId)}, from ${path}. Click for its log.`,
      ];
    }
    case "failed":
      return ["error", `${describe(status.failure)} Click to try again.`];
  }
}
