// How the user learns the abbreviations: a list while one is typed, and a hover on a symbol.

import * as vscode from "vscode";
import type { Abbreviations } from "./abbreviations";
import { type Word, wordBefore } from "./word";

export function wordAt(document: vscode.TextDocument, { line, character }: vscode.Position): Word | undefined {
  return wordBefore(line, character, (index) => document.lineAt(index).text);
}

export function completions(
  abbreviations: Abbreviations,
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.CompletionList | undefined {
  const word = wordAt(document, position);
  if (word === undefined) {
    return undefined;
  }
  const range = new vscode.Range(position.translate(0, -word.name.length - 1), position);
  const items = abbreviations.suggestions(word).map(([name, symbol]) => {
    const label = { label: `\\${name}`, detail: `  ${symbol}` };
    const item = new vscode.CompletionItem(label, vscode.CompletionItemKind.Operator);
    item.insertText = symbol;
    item.range = range;
    return item;
  });
  // Incomplete, so that VS Code asks again and does not match loosely on its own.
  return new vscode.CompletionList(items, true);
}

export function hover(
  abbreviations: Abbreviations,
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.Hover | undefined {
  const symbol = /^[^\p{ASCII}]/u.exec(document.lineAt(position).text.slice(position.character))?.[0];
  const names = symbol === undefined ? [] : abbreviations.namesOf(symbol);
  if (symbol === undefined || names.length === 0) {
    return undefined;
  }
  const spellings = new Intl.ListFormat("en", { type: "disjunction" }).format(names.map((name) => `\\${name}`));
  const text = new vscode.MarkdownString().appendText(`Type ${symbol} as ${spellings}, then Tab.`);
  return new vscode.Hover(text, new vscode.Range(position, position.translate(0, symbol.length)));
}
