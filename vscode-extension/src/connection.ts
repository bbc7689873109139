// One server process and the language client that speaks to it.
//
// A connection is never reused, its process never outlives it, and it shows no message of its own about failing:
// its owner knows what the user can do.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { type LogOutputChannel, workspace } from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import { checkedDocuments } from "./documents";
import { reasonOf } from "./failure";
import { runCommand, settingsSection } from "./names";
import type { Program } from "./program";

const startTimeoutMilliseconds = 20_000;

export interface Connection {
  program: Program;
  client: LanguageClient;
  processId: number | undefined;
  close(): Promise<void>;
}

class TenonClient extends LanguageClient {
  /** The server offers a lens only if the client says that it has the lens's command. */
  protected override fillInitializeParams(parameters: InitializeParams): void {
    super.fillInitializeParams(parameters);
    parameters.capabilities.experimental = { commands: { commands: [runCommand] } };
  }

  /** The library forces a notification when a start fails; this sends it to the log alone. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** Resolves once the server is ready. `onCrash` is called if it then ends before `close`. */
export async function connect(program: Program, log: LogOutputChannel, onCrash: () => void): Promise<Connection> {
  const child = spawn(program.path, ["lsp"], { windowsHide: true });
  await once(child, "spawn");
  log.info(`Started ${program.version} from ${program.path}.`);
  const ended = new Promise<string>((resolve) => {
    child.once("exit", (status, signal) => {
      const how = signal === null ? `ended with status ${String(status)}` : `was ended by ${signal}`;
      log.info(`The server ${how}.`);
      resolve(how);
    });
  });
  const kill = (): void => void child.kill("SIGKILL");

  const client = new TenonClient("tenon", "Tenon", () => Promise.resolve(child), {
    documentSelector: checkedDocuments,
    initializationOptions: settings(),
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    initializationFailedHandler: () => false,
    errorHandler: {
      error: () => ({ action: ErrorAction.Continue, handled: true }),
      closed: () => {
        kill();
        return { action: CloseAction.DoNotRestart, handled: true, message: "The connection to the server closed." };
      },
    },
  });

  const deadline = setTimeout(kill, startTimeoutMilliseconds);
  try {
    await Promise.race([client.start(), ended.then((how) => Promise.reject(new Error(`it ${how}`)))]);
  } catch (error) {
    kill();
    throw error;
  } finally {
    clearTimeout(deadline);
  }

  const settingsListener = workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration(settingsSection)) {
      // The client logs a failure, and the next server gets the settings as it starts.
      client.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() }).catch(() => undefined);
    }
  });
  let closing = false;
  void ended.then(() => {
    if (!closing) {
      onCrash();
    }
  });
  return {
    program,
    client,
    processId: child.pid,
    async close() {
      closing = true;
      settingsListener.dispose();
      await client.dispose().catch((error: unknown) => {
        log.warn(`The server did not shut down: ${reasonOf(error)}.`);
      });
      kill();
    },
  };
}

function settings(): unknown {
  return workspace.getConfiguration().get(settingsSection);
}
