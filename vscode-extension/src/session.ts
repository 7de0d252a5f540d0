/** The life of the server: found or installed on first need, restarted on request, and explained when it fails. */

import * as fs from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";

import { Client } from "./client";
import type { Installation } from "./launch/environment";
import { type Command, LaunchError, localHost } from "./launch/host";
import { serverCommand } from "./launch/server";
import { withoutLinks } from "./messages";
import { launchSettings, SECTION } from "./settings";
import type { FileStatus, ServerState } from "./status";
import type { StatusBar } from "./statusBar";
import type { Step, StepView } from "./stepping";

export class Session {
  private state: ServerState = { name: "idle" };
  private client: Client | undefined;
  private attempt = new AbortController();
  /** Settles when the latest start has succeeded or failed. Each start waits for the one before it. */
  private started: Promise<void> = Promise.resolve();
  /** Also the working directory of all that we run, so that no file of the workspace is taken for a module. */
  private readonly storage: string;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly output: vscode.LogOutputChannel,
    private readonly statusBar: StatusBar,
    private readonly stepView: StepView,
  ) {
    this.storage = context.globalStorageUri.fsPath;
  }

  /** Whether the server was ever asked for. */
  get wanted(): boolean {
    return this.state.name !== "idle";
  }

  /** The running client, started or tried again if need be. `undefined` means that the user was told why not. */
  async ready(): Promise<Client | undefined> {
    if (this.state.name === "idle" || this.state.name === "failed") {
      void this.restart();
    }
    while (this.state.name === "starting") {
      await this.started;
    }
    return this.state.name === "running" ? this.client : undefined;
  }

  restart(): Promise<void> {
    const stopped = this.stop();
    const attempt = (this.attempt = new AbortController());
    this.enter({ name: "starting" });
    return (this.started = stopped.then(() => this.start(attempt)));
  }

  async stop(): Promise<void> {
    const { client, started } = this;
    this.client = undefined;
    this.attempt.abort();
    await client?.end();
    await started;
  }

  private async start(attempt: AbortController): Promise<void> {
    try {
      const command = await this.findServer(attempt);
      attempt.signal.throwIfAborted();
      const client = await this.connect(command);
      if (attempt.signal.aborted) {
        return await client.end(); // It was stopped before it had a process to end.
      }
      this.enter({ name: "running" });
    } catch (error) {
      if (attempt !== this.attempt) {
        return; // A newer start has taken over.
      }
      if (attempt.signal.aborted) {
        this.enter({ name: "failed", reason: "The setup was cancelled." });
      } else {
        void this.fail(error instanceof LaunchError ? error : new LaunchError(`LocFaults could not start: ${error}`));
      }
    }
  }

  private async findServer(attempt: AbortController): Promise<Command> {
    await fs.mkdir(this.storage, { recursive: true });
    const host = localHost(this.storage, (text) => this.output.info(text), attempt.signal);
    const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
    const workspace = { trusted: vscode.workspace.isTrusted, folders };
    return serverCommand(launchSettings(), host, workspace, await this.installation(attempt));
  }

  private async installation(attempt: AbortController): Promise<Installation> {
    const bundled = this.context.asAbsolutePath("dist");
    const wheel = (await fs.readdir(bundled)).find((name) => name.endsWith(".whl"));
    if (wheel === undefined) {
      throw new LaunchError("LocFaults is missing the server that it came with. Install the extension again.");
    }
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: "Setting up LocFaults",
      cancellable: true,
    };
    return {
      wheel: path.join(bundled, wheel),
      root: path.join(this.storage, "env"),
      withProgress: async (work) =>
        vscode.window.withProgress(options, (progress, token) => {
          token.onCancellationRequested(() => attempt.abort());
          return work((message) => progress.report({ message }));
        }),
    };
  }

  private async connect(command: Command): Promise<Client> {
    this.output.info(`Starting ${[command.program, ...command.args].join(" ")}`);
    const gaveUp = () =>
      void this.fail(new LaunchError("The LocFaults server keeps stopping. Its output may say why."));
    const client = (this.client = new Client(command, this.storage, this.output, gaveUp));
    client.onNotification("locfaults/status", (status: FileStatus) => this.statusBar.fileChanged(status));
    client.onNotification("locfaults/step", ({ step }: { step?: Step | null }) => this.stepView.show(step ?? null));
    await client.start().catch(() => {
      throw new LaunchError("The LocFaults server did not start. The output shows what was run, and why it stopped.");
    });
    return client;
  }

  private async fail({ message, setting }: LaunchError): Promise<void> {
    this.output.error(message);
    this.enter({ name: "failed", reason: message });
    const buttons = [
      { title: "Try again", command: "locfaults.restart", args: [] },
      ...(setting
        ? [{ title: "Open setting", command: "workbench.action.openSettings", args: [`${SECTION}.${setting}`] }]
        : []),
      { title: "Show output", command: "locfaults.showOutput", args: [] },
    ];
    const chosen = await vscode.window.showErrorMessage(withoutLinks(message), ...buttons);
    if (chosen) {
      await vscode.commands.executeCommand(chosen.command, ...chosen.args);
    }
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.statusBar.serverChanged(state);
    this.stepView.show(null);
  }
}
