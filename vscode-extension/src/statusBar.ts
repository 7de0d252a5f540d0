/** The status bar item, which follows the server and the active editor. */

import * as vscode from "vscode";

import { isJava } from "./client";
import { hasJml } from "./jml";
import { describe, type FileStatus, type ServerState } from "./status";

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("locfaults.status", vscode.StatusBarAlignment.Left);
  private readonly files = new Map<string, FileStatus>();
  private server: ServerState = { name: "idle" };
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => this.render()),
    vscode.workspace.onDidCloseTextDocument((document) => this.files.delete(document.uri.toString())),
  ];

  constructor() {
    this.item.name = "LocFaults";
  }

  serverChanged(server: ServerState): void {
    this.server = server;
    if (server.name !== "running") {
      this.files.clear();
    }
    this.render();
  }

  fileChanged(status: FileStatus): void {
    // The server may spell a URI otherwise than the editor does, as with the drive letter on Windows.
    this.files.set(vscode.Uri.parse(status.uri).toString(), status);
    this.render();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document;
    const shown =
      document && isJava(document)
        ? describe(this.server, this.files.get(document.uri.toString()), hasJml(document.getText()))
        : undefined;
    if (shown) {
      Object.assign(this.item, shown);
      this.item.show();
    } else {
      this.item.hide();
    }
  }
}
