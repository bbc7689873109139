// Unicode input in the editor: it replaces abbreviations as they are typed or on Tab, at every cursor.
//
// Each replacement is a step of its own to undo, and undoing, pasting and reloading never cause one.

import * as vscode from "vscode";
import { abbreviationContext, languageId, replaceAbbreviationCommand, unicodeSettings } from "../names";
import { startAfter } from "../offsets";
import { Abbreviations } from "./abbreviations";
import { completions, hover, wordAt } from "./hints";
import { following, joined, type Replacement } from "./pending";
import type { Word } from "./word";

export class UnicodeInput implements vscode.Disposable {
  /** Nothing while the setting is off. */
  private abbreviations = configured();
  private pending: Replacement[] = [];
  private replacing = false;
  private atAbbreviation = false;
  private readonly listeners = [
    vscode.commands.registerCommand(replaceAbbreviationCommand, this.replaceAtCursors.bind(this)),
    vscode.workspace.onDidChangeTextDocument(this.noteEdit.bind(this)),
    vscode.window.onDidChangeTextEditorSelection(this.offerTab.bind(this)),
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.pending = [];
      this.offerTab();
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(unicodeSettings)) {
        this.abbreviations = configured();
        this.offerTab();
      }
    }),
    vscode.languages.registerCompletionItemProvider(
      languageId,
      {
        provideCompletionItems: (document, position) =>
          this.abbreviations && completions(this.abbreviations, document, position),
      },
      "\\",
    ),
    vscode.languages.registerHoverProvider(languageId, {
      provideHover: (document, position) => this.abbreviations && hover(this.abbreviations, document, position),
    }),
  ];

  dispose(): void {
    vscode.Disposable.from(...this.listeners).dispose();
  }

  private noteEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = tenonEditor();
    if (editor?.document !== document) {
      return;
    }
    // An undo has a reason, and an edit in more places than there are cursors was not typed.
    if (reason !== undefined || contentChanges.length > editor.selections.length) {
      this.pending = [];
      return;
    }
    const due = contentChanges.flatMap((change) => {
      const end = document.positionAt(startAfter(change, contentChanges));
      return replacementAt(document, end, (word) => this.abbreviations?.onTyping(word, change.text));
    });
    this.pending = joined(following(this.pending, contentChanges), due);
    void this.replacePending(editor);
  }

  private async replaceAtCursors(): Promise<void> {
    const editor = tenonEditor();
    const due = this.requested();
    if (editor === undefined || due.length === 0) {
      // Tab came so soon after another key that the context was out of date.
      await vscode.commands.executeCommand("tab");
      return;
    }
    this.pending = joined(this.pending, due);
    await Promise.all([this.replacePending(editor), vscode.commands.executeCommand("hideSuggestWidget")]);
  }

  private requested(): Replacement[] {
    const editor = tenonEditor();
    return (editor?.selections ?? []).flatMap(({ active, isEmpty }) =>
      editor && isEmpty ? replacementAt(editor.document, active, (word) => this.abbreviations?.onRequest(word)) : [],
    );
  }

  private offerTab(): void {
    const atAbbreviation = this.requested().length > 0;
    if (atAbbreviation !== this.atAbbreviation) {
      this.atAbbreviation = atAbbreviation;
      void vscode.commands.executeCommand("setContext", abbreviationContext, atAbbreviation);
    }
  }

  private async replacePending(editor: vscode.TextEditor): Promise<void> {
    if (this.replacing) {
      return;
    }
    this.replacing = true;
    try {
      // An edit that is made touches its replacements, which takes them off the list.
      const { document } = editor;
      while (this.pending.length > 0 && editor === vscode.window.activeTextEditor) {
        const { version } = document;
        await editor.edit((edit) => {
          for (const { offset, length, symbol } of this.pending) {
            edit.replace(new vscode.Range(document.positionAt(offset), document.positionAt(offset + length)), symbol);
          }
        });
        if (document.version === version) {
          break;
        }
      }
    } finally {
      this.pending = [];
      this.replacing = false;
    }
  }
}

function configured(): Abbreviations | undefined {
  const settings = vscode.workspace.getConfiguration(unicodeSettings);
  return settings.get("enabled") === false ? undefined : new Abbreviations(settings.get("abbreviations"));
}

function tenonEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.languageId === languageId ? editor : undefined;
}

/** The replacement of the word that ends at `end`, if there is one and `symbolFor` gives it a symbol. */
function replacementAt(
  document: vscode.TextDocument,
  end: vscode.Position,
  symbolFor: (word: Word) => string | undefined,
): Replacement[] {
  const word = wordAt(document, end);
  const symbol = word && symbolFor(word);
  if (word === undefined || symbol === undefined) {
    return [];
  }
  const length = word.name.length + 1;
  return [{ offset: document.offsetAt(end) - length, length, symbol }];
}
