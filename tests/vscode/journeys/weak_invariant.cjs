/** An invariant that is too weak for a proof is completed by its quick fix. */

const { retry, TRY } = require("../workbench.cjs");

const FILE = "Doubling.java";

exports.steps = {
  async "the clause that is not proved has a hint"(vscode) {
    await vscode.start(FILE);
    await vscode.squiggleOn("ensures", "hint");
    await vscode.statusSays("1 holds");
  },

  async "its quick fix adds the missing invariant"(vscode) {
    await retry(async () => {
      await vscode.page.keyboard.press("Escape");
      await vscode.word("ensures", "result").click(TRY);
      await vscode.page.keyboard.press("Control+.");
      await vscode.page.locator(".action-widget .monaco-list-row.focused", { hasText: /invariant/ }).waitFor(TRY);
    });
    await vscode.screenshot("quick-fix");
    await vscode.page.keyboard.press("Enter");
    await vscode.line(/loop_invariant.*sum/).waitFor();
  },

  async "then the invariants prove the method, and the hints go"(vscode) {
    await vscode.save(FILE, /loop_invariant.*sum/);
    await vscode.noSquiggles();
    await vscode.statusSays(/1 holds\s*$/);
  },
};
