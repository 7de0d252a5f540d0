/** A clause is written with completion. */

const FILE = "Counter.java";
const TYPO = " requires amuont < 9;";

exports.steps = {
  async "keywords, backslash words and names complete as they are typed"(vscode) {
    await vscode.start(FILE);
    await vscode.statusSays("1 holds");
    await vscode.putCursorAtEndOf("requires amount");
    await vscode.page.keyboard.press("Enter");
    await vscode.complete("//@ ens", "ensures");
    await vscode.complete(" \\res", "\\result");
    await vscode.complete(" <= cei", "ceiling");
    await vscode.page.keyboard.type(";");
    await vscode.line(/\/\/@\sensures\s+\\result\s<=\sceiling;/).waitFor();
    await vscode.statusSays("1 changed");
  },

  async "a name shows its type, and leads to its declaration"(vscode) {
    await vscode.hover("ensures", "ceiling", /int/);
    await vscode.word("ensures", "ceiling").click();
    await vscode.page.keyboard.press("F12");
    await vscode.page.locator(".statusbar-item", { hasText: "Ln 2," }).waitFor();
  },

  async "an unknown name is marked without a save"(vscode) {
    await vscode.putCursorAtEndOf("requires amount");
    await vscode.page.keyboard.insertText(TYPO);
    await vscode.squiggleOn("amuont", "error");
    for (const _ of TYPO) {
      await vscode.page.keyboard.press("Backspace");
    }
    await vscode.noSquiggles();
  },

  async "the new clause finds the fault"(vscode) {
    await vscode.save(FILE, "<= ceiling;");
    await vscode.statusSays("1 violated");
    await vscode.squiggleOn("ensures", "error");
  },

  async "a check of the project finds it in the closed file"(vscode) {
    await vscode.runCommand("View: Close All Editors");
    await vscode.page.locator("#status\\.problems[aria-label*='No Problems']").waitFor();
    await vscode.runCommand("LocFaults: Check the project");
    await vscode.problem(/Expected.*Ln 5/s).waitFor();
    await vscode.waitForMessage("1 violated");
  },
};
