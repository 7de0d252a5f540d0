/** The extension's entry point. It wires the parts together, and starts the server once a file with JML is open. */

import * as vscode from "vscode";

import { isJava, isSpecificationFile } from "./client";
import { registerCommands } from "./commands";
import { hasJml, hasSpecificationFile, isMeantAsJml } from "./jml";
import { Session } from "./session";
import { changesLaunch } from "./settings";
import { StatusBar } from "./statusBar";
import { StepView } from "./stepping";

let running: Session | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const output = vscode.window.createOutputChannel("LocFaults", { log: true });
  const statusBar = new StatusBar();
  const stepView = new StepView();
  const session = (running = new Session(context, output, statusBar, stepView));

  // Only the first such file starts it: after a failure, each file opened must not bring the same message again.
  const startFor = (document: vscode.TextDocument) => {
    if (!session.wanted && needsServer(document)) {
      void session.restart();
    }
  };
  // The first annotation of a project gets completion too, before the file is saved.
  const startForEdit = ({ document, contentChanges }: vscode.TextDocumentChangeEvent) => {
    const lines = session.wanted || !isJava(document) ? [] : contentChanges.map(({ range }) => range.start.line);
    if (lines.some((line) => line < document.lineCount && hasJml(document.lineAt(line).text))) {
      startFor(document);
    }
  };
  const chooseServerAgain = () => session.wanted && session.restart();

  context.subscriptions.push(
    output,
    statusBar,
    stepView,
    ...registerCommands(context, session, output),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidSaveTextDocument(startFor),
    vscode.workspace.onDidChangeTextDocument(startForEdit),
    vscode.workspace.onDidChangeConfiguration((event) => changesLaunch(event) && chooseServerAgain()),
    vscode.workspace.onDidGrantWorkspaceTrust(chooseServerAgain),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

function needsServer(document: vscode.TextDocument): boolean {
  return isJava(document)
    ? isMeantAsJml(document.getText()) || hasSpecificationFile(document.fileName)
    : isSpecificationFile(document);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
