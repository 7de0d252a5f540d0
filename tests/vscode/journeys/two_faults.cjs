/** A class with two faults and object inputs stays readable, in the dark and the light theme. It takes the pictures. */

const assert = require("node:assert/strict");

const { retry, TRY } = require("../workbench.cjs");

const CLAUSE = "ensures mark >= 10";

exports.height = 1560;
exports.settings = { "workbench.colorTheme": "Default Dark Modern", "editor.stickyScroll.enabled": false };

exports.steps = {
  async "five violated methods have two causes"(vscode) {
    await vscode.start("Course.java");
    await vscode.runCommand("View: Maximize Editor Group and Hide Side Bars");
    await vscode.statusSays("5 violated");
    const lenses = (text) => vscode.editor.locator(".codelens-decoration > *", { hasText: text }).count();
    await retry(async () => assert.deepEqual([await lenses(/Fix:/), await lenses(/cause:\sline\s25/)], [2, 3]));
    await vscode.screenshot("class-dark");
  },

  async "each hover fits its box"(vscode) {
    await vscode.page.setViewportSize({ width: 1180, height: 640 });
    await vscode.goToLine(25);
    await hoverFits(vscode, "return count > marks.length", "count", /same cause breaks/, "helper-dark");
    await vscode.goToLine(58);
    await hoverFits(vscode, "if (mark > 10)", "mark", /true branch.*Fix:/s, "suspect-dark");
    await hoverFits(vscode, CLAUSE, "+", /^Expected.*Fix at/s, "clause-dark");
  },

  async "a run is offered the counterexample, and tells its result"(vscode) {
    await vscode.putCursorAtEndOf("int earned = 0;");
    await vscode.runCommand("LocFaults: Run method with inputs");
    await vscode.page.locator(".quick-input-title", { hasText: "Course.award(Student, int)" }).waitFor();
    await vscode.screenshot("run-dark");
    await vscode.page.keyboard.press("Enter");
    await vscode.waitForMessage(/Violated for .*mark = 10: expected/);
    await vscode.runCommand("Notifications: Clear All Notifications");
  },

  async "the light theme"(vscode) {
    await vscode.runCommand("Preferences: Toggle between Light/Dark Themes");
    await vscode.page.locator(".monaco-workbench.vs").waitFor();
    await hoverFits(vscode, CLAUSE, "+", /^Expected.*Fix at/s, "clause-light");
    await vscode.page.setViewportSize({ width: 1180, height: exports.height });
    await vscode.goToLine(1);
    await vscode.lens(/cause:/).waitFor();
    await vscode.screenshot("class-light");
  },

  async "keys and lenses step through the run, with its values in line"(vscode) {
    await vscode.putCursorAtEndOf("int earned = 0;");
    await vscode.runCommand("LocFaults: Step through the failing run");
    for (const step of [1, 2, 3]) {
      await stepIs(vscode, `Step ${step} of`);
      await vscode.page.keyboard.press("F10");
    }
    await vscode.line("▶ s.credits = 0").waitFor();
    await vscode.lens(/^Step\s4/).waitFor();
    await vscode.screenshot("stepping-light");
    await vscode.lens(/^Back$/).click();
    await stepIs(vscode, "Step 3 of");
    await vscode.line("▶ branch: false").waitFor();
    await vscode.line("s.credits = 0").waitFor({ state: "detached" });
    await retry(async () => {
      await vscode.page.keyboard.press("Escape");
      await vscode.lens(/^Back$/).waitFor({ ...TRY, state: "detached" });
    });
  },

  async "the settings show their defaults, and the example opens at full width"(vscode) {
    await vscode.runCommand("LocFaults: Open the example");
    await vscode.activeTab("Shipping.java").waitFor();
    assert.equal(await vscode.page.locator(".editor-group-container").count(), 1);
    await vscode.runCommand("Preferences: Open Settings (UI)");
    await vscode.page.locator(".settings-editor .suggest-input-container").click();
    await vscode.page.keyboard.insertText("@ext:locfaults.locfaults");
    await vscode.page.locator(".setting-item", { hasText: /Statements Blamed Together.*Default: 3/s }).waitFor();
    await vscode.screenshot("settings-light");
  },
};

function stepIs(vscode, text) {
  return vscode.page.locator(".statusbar-item", { hasText: text }).waitFor();
}

async function hoverFits(vscode, line, word, expected, picture) {
  await vscode.hover(line, word, expected);
  await vscode.screenshot(picture);
  const content = vscode.page.locator(".monaco-hover:visible .monaco-hover-content").first();
  const [needed, shown] = await content.evaluate((box) => [box.scrollHeight, box.clientHeight]);
  assert.ok(needed <= shown + 2, `the hover on "${line}" needs ${needed} pixels, and has ${shown}`);
}
