/**
 * The commands of the palette. The entry point is `registerCommands`.
 *
 * The client library registers the server's own commands, and only while the server runs. So each has a twin here,
 * `locfaults.editor.NAME`, which starts or awaits the server and fills in the file and the line of the cursor.
 */

import * as vscode from "vscode";

import { isJava } from "./client";
import type { Session } from "./session";

const SERVER_COMMANDS = ["localizeFault", "runWithInputs", "lookDeeper", "showAllSuspects", "createTest"];

export function registerCommands(
  context: vscode.ExtensionContext,
  session: Session,
  output: vscode.OutputChannel,
): vscode.Disposable[] {
  const { registerCommand } = vscode.commands;
  return [
    ...SERVER_COMMANDS.map((name) => registerCommand(`locfaults.editor.${name}`, () => runAtCursor(name, session))),
    registerCommand("locfaults.restart", () => session.restart()),
    registerCommand("locfaults.showOutput", () => output.show(true)),
    registerCommand("locfaults.openExample", () => openExample(context)),
  ];
}

async function runAtCursor(name: string, session: Session): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined || !isJava(editor.document)) {
    void vscode.window.showInformationMessage("Open a Java file and put the cursor in a method first.");
    return;
  }
  const client = await session.ready();
  if (client !== undefined) {
    const uri = client.code2ProtocolConverter.asUri(editor.document.uri);
    await vscode.commands.executeCommand(`locfaults.${name}`, { uri, line: editor.selection.active.line });
  }
}

/** Opens a fresh copy, which the user can mend and save without a folder of their own. */
async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const original = vscode.Uri.joinPath(context.extensionUri, "dist", "Shipping.java");
  const copy = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), "example", "Shipping.java");
  await vscode.workspace.fs.copy(original, copy, { overwrite: true });
  await vscode.window.showTextDocument(copy, { viewColumn: vscode.ViewColumn.Beside });
}
