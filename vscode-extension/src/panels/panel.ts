// A panel beside the editor that shows an answer of the server, and asks again whenever that may have changed.
//
// It never takes the focus, asks nothing while it is hidden, and drops an answer that a later change has overtaken.

import * as vscode from "vscode";
import { isChecked, select } from "../documents";
import { reasonOf } from "../failure";
import { Latest } from "../latest";
import type { Range } from "../protocol";
import type { Server } from "../server";
import { readMessage, type ToPage } from "./messages";
import { page } from "./page";

const quietMilliseconds = 60;

/** A view with the place that each of its entries leads to, or a notice to show in place of one. */
export type Content<View> = string | { view: View; targets: { uri: vscode.Uri; range: Range }[] };

export abstract class Panel<View> implements vscode.Disposable {
  /** The editor that the panel was opened from, or follows. A jump goes to its column. */
  protected source: vscode.TextEditor | undefined;
  private panel: vscode.WebviewPanel | undefined;
  private targets: { uri: vscode.Uri; range: Range }[] = [];
  private revision = 0;
  private readonly latest = new Latest<Content<View>>(
    (signal) => this.content(signal).catch((error: unknown) => `${reasonOf(error)}.`),
    this.present.bind(this),
    quietMilliseconds,
  );
  protected readonly listeners: vscode.Disposable[];

  /** `name` is that of the page's script and style sheet in `folder`. */
  constructor(
    protected readonly server: Server,
    private readonly folder: vscode.Uri,
    private readonly name: string,
    private readonly title: string,
  ) {
    this.listeners = [
      server.onDidChange(this.refresh.bind(this)),
      // The only sign that a file has changed on disk.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => uri.path.endsWith(".tn"))) {
          this.refresh();
        }
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && isChecked(document)) {
          this.targets = [];
          this.refresh();
        }
      }),
    ];
  }

  protected abstract content(signal: AbortSignal): Promise<Content<View>>;

  show(): void {
    if (this.panel === undefined) {
      this.panel = this.create();
    } else {
      this.panel.reveal(undefined, true);
      this.refresh();
    }
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(...this.listeners).dispose();
  }

  protected refresh(): void {
    if (this.panel?.visible === true) {
      this.post({ kind: "waiting" });
      this.latest.refresh();
    } else {
      this.latest.cancel();
    }
  }

  private create(): vscode.WebviewPanel {
    // Not simply beside the active column: from the walkthrough, that would cover the source.
    const column: number | undefined = this.source?.viewColumn;
    // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- a column is its number, from 1
    const viewColumn: vscode.ViewColumn = column === undefined ? vscode.ViewColumn.Beside : column + 1;
    const panel = vscode.window.createWebviewPanel(
      `tenon.${this.name}`,
      this.title,
      { viewColumn, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.folder] },
    );
    const address = (ending: string): string =>
      panel.webview.asWebviewUri(vscode.Uri.joinPath(this.folder, `${this.name}.${ending}`)).toString();
    panel.webview.html = page(address("js"), address("css"));
    panel.webview.onDidReceiveMessage(this.receive.bind(this));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.latest.cancel();
    });
    return panel;
  }

  private async receive(data: unknown): Promise<void> {
    const message = readMessage(data);
    // A page is loaded anew each time that its panel comes into sight.
    if (message?.kind === "ready") {
      this.refresh();
    } else if (message?.revision === this.revision) {
      const target = this.targets[message.index];
      if (target !== undefined) {
        await select(target.uri, target.range, this.source?.viewColumn);
      }
    }
  }

  private present(content: Content<View>): void {
    const targets = typeof content === "string" ? [] : content.targets;
    // A click that crosses an answer with the same targets still means what it did.
    if (JSON.stringify(targets) !== JSON.stringify(this.targets)) {
      this.revision++;
    }
    this.targets = targets;
    this.post(
      typeof content === "string"
        ? { kind: "notice", text: content }
        : { kind: "view", view: content.view, revision: this.revision },
    );
  }

  private post(message: ToPage<View>): void {
    void this.panel?.webview.postMessage(message);
  }
}
