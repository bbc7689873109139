// The entry point: it ties the commands and the settings to the server and the panels, and holds no logic of its own.

import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { goToGoal } from "./goal-commands";
import * as names from "./names";
import { GoalsPanel } from "./panels/goals";
import { HierarchyPanel } from "./panels/hierarchy";
import { run } from "./run";
import { Server } from "./server";
import { StatusItem } from "./status";
import { UnicodeInput } from "./unicode/input";

let stop: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Tenon", { log: true });
  const status = new StatusItem();
  const server = new Server(context.asAbsolutePath("out"), status, log);
  const pages = vscode.Uri.joinPath(context.extensionUri, "out", "webview");
  const goals = new GoalsPanel(server, pages);
  const hierarchy = new HierarchyPanel(server, pages);
  const commands: Record<string, (argument: unknown) => unknown> = {
    [names.restartCommand]: () => server.restart(),
    [names.showLogCommand]: () => {
      log.show(true);
    },
    [names.showGoalsCommand]: goals.show.bind(goals),
    [names.nextGoalCommand]: () => goToGoal(server, "next"),
    [names.previousGoalCommand]: () => goToGoal(server, "previous"),
    [names.showHierarchyCommand]: hierarchy.show.bind(hierarchy),
    [names.runCommand]: (target) => run(server, target),
    [names.openStarterCommand]: () => openCopy(context.asAbsolutePath("walkthrough/Starter.tn")),
  };
  context.subscriptions.push(
    log,
    status,
    goals,
    hierarchy,
    new UnicodeInput(),
    ...Object.entries(commands).map(([name, command]) => vscode.commands.registerCommand(name, command)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(names.serverPathSetting)) {
        void server.restart();
      }
    }),
    // A relative path in the user's own settings may run only now.
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  stop = () => server.stop();
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await stop?.();
}

/** Beside the walkthrough, if that is where the user is. */
async function openCopy(file: string): Promise<void> {
  const content = await readFile(file, "utf8");
  const document = await vscode.workspace.openTextDocument({ language: names.languageId, content });
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const beside = activeTab !== undefined && vscode.window.activeTextEditor === undefined;
  await vscode.window.showTextDocument(document, beside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
}
