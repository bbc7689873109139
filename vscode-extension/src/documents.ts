// Which documents the server knows, and how to show a place in one.

import * as vscode from "vscode";
import { languageId } from "./names";
import type { Range } from "./protocol";

export const checkedDocuments = ["file", "untitled"].map((scheme) => ({ language: languageId, scheme }));

export function isChecked(document: vscode.TextDocument): boolean {
  return vscode.languages.match(checkedDocuments, document) > 0;
}

/** The editor that has the cursor, if the server knows its document. */
export function checkedEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor !== undefined && isChecked(editor.document) ? editor : undefined;
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Selects `range` and gives it the focus: where the document is showing already, or else in `column`. */
export async function select(uri: vscode.Uri, range: Range, column: vscode.ViewColumn | undefined): Promise<void> {
  const showing = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
  const columns = showing.map(({ viewColumn }) => viewColumn);
  const viewColumn = (columns.includes(column) ? column : columns[0]) ?? column ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(uri, { viewColumn, selection: toRange(range), preview: false });
}
