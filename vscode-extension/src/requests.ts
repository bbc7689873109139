// Sends the requests that the server adds to the protocol.

import * as vscode from "vscode";
import { type LanguageClient, LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { reasonOf } from "./failure";
import type { Answers } from "./protocol";

export interface Place {
  uri: vscode.Uri;
  position?: vscode.Position;
}

/** The server gives a request up when an edit overtakes it, which may be an edit to any file. */
const overtaken: number[] = [LSPErrorCodes.ContentModified, LSPErrorCodes.ServerCancelled];
const attempts = 3;

/** Rejects with a sentence for the user. */
export async function request<Name extends keyof Answers>(
  client: LanguageClient,
  name: Name,
  { uri, position }: Place,
  signal?: AbortSignal,
): Promise<Answers[Name]> {
  const announced = client.initializeResult?.capabilities.experimental as Record<string, unknown> | undefined;
  if (announced?.[name] !== true) {
    throw new Error("This Tenon server is older than the extension. Update it, or clear tenon.server.path.");
  }
  const converter = client.code2ProtocolConverter;
  const parameters = { textDocument: { uri: converter.asUri(uri) }, position: converter.asPosition(position) };
  const cancellation = new vscode.CancellationTokenSource();
  signal?.addEventListener("abort", () => {
    cancellation.cancel();
  });
  for (let attempt = 1; ; attempt++) {
    signal?.throwIfAborted();
    try {
      return await client.sendRequest<Answers[Name]>(`tenon/${name}`, parameters, cancellation.token);
    } catch (error) {
      if (attempt === attempts || !(error instanceof ResponseError && overtaken.includes(error.code))) {
        throw new Error(`The Tenon server gave no answer: ${reasonOf(error)}.`, { cause: error });
      }
    }
  }
}
