// The panel that draws the type hierarchy. It stays with the place where it was asked for, also as edits move that.

import * as vscode from "vscode";
import { checkedEditor } from "../documents";
import { offsetAfter } from "../offsets";
import type { Server } from "../server";
import type { HierarchyView } from "./messages";
import { type Content, Panel } from "./panel";

const noType = 'There is no named type here. Put the cursor on one, and run "Tenon: Draw Type Hierarchy".';

export class HierarchyPanel extends Panel<HierarchyView> {
  private place: { uri: vscode.Uri; offset: number } | undefined;

  constructor(server: Server, folder: vscode.Uri) {
    super(server, folder, "hierarchy", "Tenon Type Hierarchy");
    this.listeners.push(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (this.place?.uri.toString() === document.uri.toString()) {
          this.place.offset = offsetAfter(this.place.offset, contentChanges);
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled }) => {
        // Asking about it would open it again, empty.
        if (isUntitled && this.place?.uri.toString() === uri.toString()) {
          this.place = undefined;
          this.refresh();
        }
      }),
    );
  }

  override show(): void {
    const editor = checkedEditor();
    if (editor !== undefined) {
      const { document, selection } = (this.source = editor);
      // The start of the word, since text typed at its end would push the place out of it.
      const position = document.getWordRangeAtPosition(selection.start)?.start ?? selection.start;
      this.place = { uri: document.uri, offset: document.offsetAt(position) };
    }
    super.show();
  }

  protected async content(signal: AbortSignal): Promise<Content<HierarchyView>> {
    if (this.place === undefined) {
      return noType;
    }
    const { uri, offset } = this.place;
    const position = (await vscode.workspace.openTextDocument(uri)).positionAt(offset);
    const graph = await this.server.ask("typeGraph", { uri, position }, signal);
    if (graph === null) {
      return noType;
    }
    return {
      view: { ...graph, nodes: graph.nodes.map(({ name, module, fields }) => ({ name, module, fields })) },
      targets: graph.nodes.map(({ location }) => ({ uri: vscode.Uri.parse(location.uri), range: location.range })),
    };
  }
}
