/** A class with an invariant and two faults is mended with Auto Save on. */

const assert = require("node:assert/strict");

const FILE = "Library.java";
const INVARIANT = "invariant 0 <= lent";
const POSTCONDITION = "ensures days > 14";

exports.height = 1500;
exports.settings = { "files.autoSave": "afterDelay", "files.autoSaveDelay": 200, "editor.quickSuggestions": false };

exports.steps = {
  async "both faults are marked"(vscode) {
    await vscode.start(FILE);
    await bothAreMarked(vscode);
    await vscode.lens(/Fix.*>=/).waitFor();
    await vscode.lens(/Fix.*\+/).waitFor();
  },

  async "a half-typed invariant disturbs no mark"(vscode) {
    await vscode.putCursorAtEndOf(INVARIANT);
    await vscode.page.keyboard.press("Enter");
    for (const keys of ["//@ public inv", "ariant copies >"]) {
      await vscode.page.keyboard.type(keys);
      await vscode.savedWith(FILE, keys);
      await vscode.statusSays("2 violated, 3 changed");
      await bothAreMarked(vscode);
    }
    await vscode.lens(/Out of date/).waitFor();
    assert.equal(await vscode.lens(/Holds/).count(), 0);
    await vscode.screenshot("typing");
  },

  async "a save by hand shows its error, on its own line"(vscode) {
    await vscode.page.keyboard.press("Control+S");
    await vscode.squiggleOn("invariant copies >", "error");
  },

  async "the finished invariant is checked"(vscode) {
    await vscode.page.keyboard.type(" 0;");
    await vscode.lens(/Holds/).waitFor();
    await bothAreMarked(vscode);
    await vscode.lens(/Out of date/).waitFor({ state: "detached" });
  },

  async "a double click on a fix applies it once"(vscode) {
    await vscode.applyFix(/Fix.*>=/, "available() > 0", { clickCount: 2 });
    await vscode.savedWith(FILE, "available() > 0");
    await vscode.statusSays(/1 violated\s*$/);
    assert.equal(await vscode.page.locator(".notification-list-item .codicon-warning").count(), 0);
  },

  async "the other fault is mended by hand"(vscode) {
    await vscode.putCursorAtEndOf("member.owed - 2 * late");
    for (const _ of " 2 * late;") {
      await vscode.page.keyboard.press("ArrowLeft");
    }
    await vscode.page.keyboard.press("Backspace");
    await vscode.page.keyboard.type("+");
    await vscode.savedWith(FILE, "member.owed + 2 * late;");
    await vscode.statusSays("5 hold");
    await vscode.noSquiggles();
  },
};

async function bothAreMarked(vscode) {
  await vscode.statusSays("2 violated");
  await vscode.squiggleOn(INVARIANT, "error");
  await vscode.squiggleOn(POSTCONDITION, "error");
  await vscode.squiggleOn("available() >= 0", "warning");
  await vscode.squiggleOn("member.owed - 2 * late", "warning");
}
