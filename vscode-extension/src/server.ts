// The life of the server: starting, restarting, and coming back from a crash.
//
// Each change waits for the one before it, so there is never more than one server.

import { homedir } from "node:os";
import * as vscode from "vscode";
import { connect, type Connection } from "./connection";
import { Crashes, crashLimit } from "./crashes";
import { describe, type Failure, reasonOf } from "./failure";
import { serverPathSetting } from "./names";
import { notifyOfFailure, notifyOfRecovery } from "./notifications";
import { findProgram, type Program } from "./program";
import type { Answers } from "./protocol";
import { type Place, request } from "./requests";
import type { StatusItem } from "./status";

export class Server {
  private connection: Connection | undefined;
  private changes = Promise.resolve();
  private readonly crashes = new Crashes();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a server has started, stopped or failed. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly bundleFolder: string,
    private readonly status: StatusItem,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Starts a server with the present settings, in place of any that runs. */
  restart(): Promise<void> {
    this.crashes.forget();
    return this.enqueue(() => this.start());
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.disconnect());
  }

  async ask<Name extends keyof Answers>(name: Name, place: Place, signal?: AbortSignal): Promise<Answers[Name]> {
    return request((await this.running()).client, name, place, signal);
  }

  async program(): Promise<Program> {
    return (await this.running()).program;
  }

  /** Waits for a server that is starting. */
  private async running(): Promise<Connection> {
    await this.changes;
    if (this.connection === undefined) {
      throw new Error('The Tenon server is not running. Run "Tenon: Restart Server".');
    }
    return this.connection;
  }

  private enqueue(change: () => Promise<void>): Promise<void> {
    this.changes = this.changes.then(change).catch((error: unknown) => {
      this.log.error(reasonOf(error));
    });
    void this.changes.then(() => {
      this.changed.fire();
    });
    return this.changes;
  }

  private async start(): Promise<void> {
    this.status.show({ kind: "starting" });
    await this.disconnect();
    const setting = vscode.workspace.getConfiguration().get(serverPathSetting);
    const program = await findProgram({
      setting: typeof setting === "string" ? setting : "",
      bundleFolder: this.bundleFolder,
      homeFolder: homedir(),
      workspaceFolder: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      workspaceIsTrusted: vscode.workspace.isTrusted,
      pathVariable: process.env.PATH ?? "",
    });
    if (program.kind !== "program") {
      this.fail(program);
      return;
    }
    try {
      this.connection = await connect(program, this.log, () => void this.enqueue(() => this.recover()));
      this.status.show({ kind: "running", program, processId: this.connection.processId });
    } catch (error) {
      this.fail({ kind: "cannot-run", path: program.path, reason: reasonOf(error) });
    }
  }

  private async recover(): Promise<void> {
    if (this.crashes.record(Date.now()) === "give-up") {
      await this.disconnect();
      this.fail({ kind: "crashed", times: crashLimit });
      return;
    }
    await this.start();
    if (this.connection !== undefined) {
      void notifyOfRecovery();
    }
  }

  private async disconnect(): Promise<void> {
    await this.connection?.close();
    this.connection = undefined;
  }

  private fail(failure: Failure): void {
    this.log.error(describe(failure));
    this.status.show({ kind: "failed", failure });
    void notifyOfFailure(failure);
  }
}
