/** Shows where the user is in a failing run. The server does the stepping, and tells of each move. */

import * as vscode from "vscode";

export interface Step {
  uri: string;
  range: { start: { line: number; character: number }; end: { line: number; character: number } };
  index: number;
  count: number;
  text: string;
}

export class StepView implements vscode.Disposable {
  private step: Step | null = null;
  private readonly item = vscode.window.createStatusBarItem("locfaults.step", vscode.StatusBarAlignment.Left, -1);
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
  });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.decorate());

  constructor() {
    this.item.name = "LocFaults step";
    this.item.command = "locfaults.editor.stepForward";
    this.item.tooltip = "F10 steps forward, Shift+F10 steps back, and Escape stops.";
  }

  /** `null` means that the stepping has ended. */
  show(step: Step | null): void {
    this.step = step;
    void vscode.commands.executeCommand("setContext", "locfaults.stepping", step !== null);
    this.decorate();
    if (step) {
      this.item.text = `$(debug-step-over) Step ${step.index + 1} of ${step.count}: ${step.text}`;
      this.item.show();
    } else {
      this.item.hide();
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.item, this.highlight, this.listener).dispose();
  }

  private decorate(): void {
    const { step } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = step && vscode.Uri.parse(step.uri).toString() === editor.document.uri.toString();
      const lines = isHere ? [new vscode.Range(step.range.start.line, 0, step.range.end.line, 0)] : [];
      editor.setDecorations(this.highlight, lines);
    }
  }
}
