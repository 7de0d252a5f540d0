/** The language client: which documents the server sees, and what it is told about the settings. */

import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type LanguageClientOptions,
} from "vscode-languageclient/node";

import type { Command } from "./launch/host";
import { withoutLinks } from "./messages";
import { analysisSettings, SECTION } from "./settings";

const JAVA = [
  { language: "java", scheme: "file" },
  { language: "java", scheme: "untitled" },
];

const JML = [{ language: "jml", scheme: "file" }];

export function isSpecificationFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(JML, document) > 0;
}

export function isJava(document: vscode.TextDocument): boolean {
  return vscode.languages.match(JAVA, document) > 0;
}

export class Client extends LanguageClient {
  private answered = false;

  /** `gaveUp` is called when a server that once ran has crashed too often to be started again. */
  constructor(command: Command, cwd: string, outputChannel: vscode.LogOutputChannel, gaveUp: () => void) {
    const options: LanguageClientOptions = {
      documentSelector: [...JAVA, ...JML],
      outputChannel,
      initializationOptions: () => ({
        statusNotifications: true,
        hoverHasDiagnostics: true,
        settings: analysisSettings(),
      }),
      initializationFailedHandler: () => false,
      synchronize: { configurationSection: SECTION },
      middleware: {
        executeCommand: (command, args) => this.execute(command, args),
        workspace: {
          // The library would answer with the defaults too, and those must not override `locfaults.toml`.
          configuration: ({ items }) => items.map(({ section }) => (section === SECTION ? analysisSettings() : null)),
          didChangeConfiguration: () =>
            this.sendNotification(DidChangeConfigurationNotification.type, {
              settings: { [SECTION]: analysisSettings() },
            }),
        },
      },
      errorHandler: {
        error: (...failure) => crashes.error(...failure),
        closed: async () => {
          // A program that never answered is no server, and starting it four more times would not make it one.
          const { action } = this.answered ? await crashes.closed() : { action: CloseAction.DoNotRestart };
          if (this.answered && action === CloseAction.DoNotRestart) {
            gaveUp();
          }
          return { action, handled: true };
        },
      },
    };
    super(SECTION, "LocFaults", { command: command.program, args: command.args, options: { cwd } }, options);
    const crashes = this.createDefaultErrorHandler();
  }

  override async start(): Promise<void> {
    await super.start();
    this.answered = true;
  }

  /** A failed start gets one plain message from the session, in place of the library's three. */
  override error(message: string, data?: unknown, notify: boolean | "force" = true): void {
    super.error(message, data, this.isRunning() && notify);
  }

  /** Ends the server, even one that hangs before its first answer. */
  async end(): Promise<void> {
    const process = this.serverProcess;
    this.answered = false;
    await this.dispose().catch(() => process?.kill());
  }

  /** The server words its refusals for the user, and the library would show only "Request failed". */
  private async execute(command: string, args: unknown[]): Promise<unknown> {
    try {
      return await this.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
    } catch (error) {
      if (this.isRunning()) {
        void vscode.window.showWarningMessage(withoutLinks((error as Error).message));
      }
      return undefined;
    }
  }
}
