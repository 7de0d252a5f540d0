/**
 * The commands of the palette. The entry point is `registerCommands`.
 *
 * The client library registers the server's own commands, and only while the server runs. So each has a twin here,
 * `locfaults.editor.NAME`, which starts or awaits the server and fills in the file and the line of the cursor.
 */

import * as vscode from "vscode";

import { isJava } from "./client";
import type { Session } from "./session";

type Place = { uri: string; line: number };

/** Asks for the fields that a command needs besides the place. `undefined` means that the user backed out. */
type Prompt = (place: Place) => Promise<object | undefined>;

export function registerCommands(
  context: vscode.ExtensionContext,
  session: Session,
  output: vscode.OutputChannel,
): vscode.Disposable[] {
  const { registerCommand } = vscode.commands;
  const twin = (name: string, prompt?: Prompt) =>
    registerCommand(`locfaults.editor.${name}`, () => runAtCursor(name, session, prompt));
  const move = (name: string, to: string) =>
    registerCommand(`locfaults.editor.${name}`, () => vscode.commands.executeCommand("locfaults.step", { to }));
  return [
    twin("localizeFault"),
    twin("runWithInputs", askForInputs),
    registerCommand("locfaults.editor.stepThrough", () => runAtCursor("step", session)),
    move("stepForward", "next"),
    move("stepBack", "previous"),
    move("stopStepping", "stop"),
    twin("lookDeeper"),
    twin("showAllSuspects"),
    twin("createTest"),
    registerCommand("locfaults.editor.checkProject", () => checkProject(session)),
    registerCommand("locfaults.restart", () => session.restart()),
    registerCommand("locfaults.showOutput", () => output.show(true)),
    registerCommand("locfaults.openExample", () => openExample(context)),
  ];
}

async function runAtCursor(name: string, session: Session, prompt?: Prompt): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined || !isJava(editor.document)) {
    void vscode.window.showInformationMessage("Open a Java file and put the cursor in a method first.");
    return;
  }
  const line = editor.selection.active.line;
  const client = await session.ready();
  const place = client && { uri: client.code2ProtocolConverter.asUri(editor.document.uri), line };
  const fields = place && (prompt ? await prompt(place) : {});
  if (fields) {
    await vscode.commands.executeCommand(`locfaults.${name}`, { ...place, ...fields });
  }
}

async function checkProject(session: Session): Promise<void> {
  if (await session.ready()) {
    void vscode.commands.executeCommand("workbench.action.problems.focus");
    await vscode.commands.executeCommand("locfaults.checkProject", {});
  }
}

async function askForInputs(place: Place): Promise<object | undefined> {
  type Offer = { method: string; inputs: string };
  const offer = await vscode.commands.executeCommand<Offer | undefined>("locfaults.suggestInputs", place);
  const inputs =
    offer &&
    (await vscode.window.showInputBox({
      title: `Run ${offer.method} with inputs`,
      prompt: "Write values as they are shown in a failure. What you leave out is searched for.",
      placeHolder: "i = 0, a = [1, 2]",
      value: offer.inputs,
      valueSelection: [offer.inputs.length, offer.inputs.length],
    }));
  return inputs === undefined ? undefined : { inputs };
}

/** Opens a fresh copy, which the user can mend and save without a folder of their own. */
async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const original = vscode.Uri.joinPath(context.extensionUri, "dist", "Shipping.java");
  const copy = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), "example", "Shipping.java");
  await vscode.workspace.fs.copy(original, copy, { overwrite: true });
  await vscode.window.showTextDocument(copy, { viewColumn: vscode.ViewColumn.Active, preview: false });
}
