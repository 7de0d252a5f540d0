/** A user's first minutes in VS Code, from opening a faulty file to saving its fix. */

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");

const { retry, TRY } = require("../workbench.cjs");

const CLAUSE = "ensures grams <= 2000";
const FAULTY = "if (grams >= 2000)";
const MENDED = "if (grams > 2000)";
const FIRST_FIX = /Suspect\s1\b.*Fix/;

exports.settings = { "security.workspace.trust.enabled": true };

exports.steps = {
  async "the folder opens untrusted"(vscode) {
    // If this were obeyed, no server would start.
    vscode.changeSettings({ "locfaults.serverPath": "./chosen-by-the-workspace" });
    await vscode.openFolder();
    await vscode.page.getByRole("button", { name: "No, I don't trust" }).click();
  },

  async "plain Java costs no install"(vscode) {
    await vscode.openFile("Plain.java");
    // Once a command of the extension has run, it is active and has seen the file.
    await vscode.runCommand("LocFaults: Show output");
    await vscode.page.locator(".part.panel .monaco-editor").first().waitFor();
    assert.equal(await vscode.status.count(), 0);
    assert.ok(!fs.existsSync(path.join(vscode.scratch, "profile/User/globalStorage/locfaults.locfaults/env")));
  },

  async "a faulty file gets squiggles, lenses and hints, from the bundled server"(vscode) {
    await vscode.openFile("Shipping.java");
    await vscode.showOnlyTheEditor();
    await marksAreShown(vscode);
    await vscode.line("cents = 900").waitFor();
    await vscode
      .line(`${FAULTY} {`)
      .filter({ hasText: /\{.*true/ })
      .waitFor();
  },

  async "once trusted, the folder's settings apply"(vscode) {
    await vscode.trustFolder();
    await vscode.statusSays("not running");
    await vscode.waitForMessage(/no program at .*chosen-by-the-workspace/);
    vscode.changeSettings({ "locfaults.fixes": false });
    await vscode.statusSays("1 violated");
    await vscode.lens(/Violated/).waitFor();
    assert.equal(await vscode.lens(/Fix/).count(), 0);
    vscode.changeSettings({});
    await marksAreShown(vscode);
    await vscode.runCommand("Notifications: Clear All Notifications");
  },

  async "JML is highlighted inside its comment"(vscode) {
    const color = (word) => vscode.word(CLAUSE, word).evaluate((span) => getComputedStyle(span).color);
    await retry(async () => assert.notEqual(await color("ensures"), await color("grams")));
  },

  async "hovers give the inputs and the reason"(vscode) {
    await vscode.hover(CLAUSE, "result", /grams = 2000.*Fix at/s);
    await vscode.hover(FAULTY, "grams", /false branch.*Fix/s);
    await vscode.screenshot("hover");
  },

  async "the method runs on typed inputs, and wrong ones are explained"(vscode) {
    await vscode.putCursorAtEndOf("return cents;");
    await vscode.runCommand("LocFaults: Run method with inputs");
    const offered = await vscode.answer("Run Shipping.price(int, boolean)", "grams = 100, express = true");
    assert.match(offered, /grams = 2000/);
    await vscode.waitForMessage(/Returned \d+ .*Holds/);
    await vscode.runCommand("LocFaults: Run method with inputs");
    await vscode.answer("Run Shipping.price", "grams = heavy");
    await vscode.waitForMessage(/must be a whole number/);
  },

  async "a lens creates a JUnit test, and shows it"(vscode) {
    await retry(async () => {
      if ((await vscode.tab(/Test\.java/).count()) === 0) {
        await vscode.lens(/Create test/).click(TRY);
      }
      await vscode.activeTab(/Test\.java/).waitFor(TRY);
    });
    await vscode.line("@Test").waitFor();
    await retry(async () => {
      await vscode.line("@Test").click(TRY);
      await vscode.page.keyboard.press("Control+S");
      const created = fs.readdirSync(vscode.project).find((name) => name.endsWith("Test.java"));
      assert.match(fs.readFileSync(path.join(vscode.project, created), "utf8"), /@Test.*2000/s);
    });
    await retry(async () => {
      await vscode.tab("Shipping.java").click(TRY);
      await vscode.activeTab("Shipping.java").waitFor(TRY);
    });
    await marksAreShown(vscode);
  },

  async "Localize fault checks text that is not saved"(vscode) {
    await vscode.putCursorAtEndOf("return cents;");
    await vscode.page.keyboard.insertText(" // edited");
    await vscode.noSquiggles();
    await vscode.runCommand("LocFaults: Localize fault");
    await marksAreShown(vscode);
  },

  async "the server restarts"(vscode) {
    const before = serverStarts(vscode);
    await vscode.runCommand("LocFaults: Restart server");
    await retry(() => assert.ok(serverStarts(vscode) > before));
    await marksAreShown(vscode);
  },

  async "the fix is applied and saved, and the marks go"(vscode) {
    await vscode.applyFix(FIRST_FIX, MENDED);
    await vscode.save("Shipping.java", MENDED);
    await vscode.statusSays("1 holds");
    await vscode.lens(/Holds/).waitFor();
    await vscode.lens(/Fix|Violated/).waitFor({ state: "detached" });
    await vscode.noSquiggles();
  },
};

async function marksAreShown(vscode) {
  await vscode.statusSays("1 violated");
  await vscode.squiggleOn(CLAUSE, "error");
  await vscode.squiggleOn(FAULTY, "warning");
  await vscode.lens(/Violated/).waitFor();
  await vscode.lens(FIRST_FIX).waitFor();
}

function serverStarts({ scratch }) {
  const logs = path.join(scratch, "profile/logs");
  const ours = fs.readdirSync(logs, { recursive: true }).filter((name) => name.endsWith("LocFaults.log"));
  return ours.flatMap((name) => fs.readFileSync(path.join(logs, name), "utf8").match(/Starting /g) ?? []).length;
}
