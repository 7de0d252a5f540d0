/**
 * A user's first minutes in VS Code, from opening a faulty file to saving its fix.
 *
 * `test_vscode_journey.py` runs this in namespaces of its own, so all that it starts ends with it. Each step waits for
 * what the user would see, and fails if that never comes.
 */

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");

const { retry, TRY, Workbench } = require("./workbench.cjs");

const [codeServer, browser, vsix, project, scratch] = process.argv.slice(2);

const CLAUSE = "ensures grams <= 2000";
const FAULTY = "if (grams >= 2000)";
const MENDED = "if (grams > 2000)";
const FIRST_FIX = /Suspect\s1\b.*Fix/;

const EDITOR_SETTINGS = {
  // In a browser VS Code saves by itself, and its welcome page takes the focus at a moment of its own choosing.
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  // These keep the screenshots clear.
  "chat.disableAIFeatures": true,
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
};

const STEPS = {
  async "the folder opens untrusted"(vscode) {
    // If this were obeyed, no server would start.
    writeSettings({ "locfaults.serverPath": "./chosen-by-the-workspace" });
    await vscode.openFolder(project);
    await vscode.page.getByRole("button", { name: "No, I don't trust" }).click();
  },

  async "plain Java costs no install"(vscode) {
    await vscode.openFile("Plain.java");
    // Once a command of the extension has run, it is active and has seen the file.
    await vscode.runCommand("LocFaults: Show output");
    await vscode.page.locator(".part.panel .monaco-editor").first().waitFor();
    assert.equal(await vscode.status.count(), 0);
    assert.ok(!fs.existsSync(path.join(scratch, "profile/User/globalStorage/locfaults.locfaults/env")));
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
    writeSettings({ "locfaults.fixes": false });
    await vscode.statusSays("1 violated");
    await vscode.lens(/Violated/).waitFor();
    assert.equal(await vscode.lens(/Fix/).count(), 0);
    writeSettings({});
    await marksAreShown(vscode);
    await vscode.runCommand("Notifications: Clear All Notifications");
    await vscode.screenshot("squiggles");
  },

  async "JML is highlighted inside its comment"(vscode) {
    const color = (word) => vscode.word(CLAUSE, word).evaluate((span) => getComputedStyle(span).color);
    await retry(async () => assert.notEqual(await color("ensures"), await color("grams")));
  },

  async "hovers give the inputs and the reason"(vscode) {
    await vscode.hover(CLAUSE, "grams", /grams = 2000.*Fix at/s);
    await vscode.screenshot("clause");
    await vscode.hover(FAULTY, "grams", /Fix:.*grams = 2000/s);
    await vscode.screenshot("hover");
  },

  async "the method runs on typed inputs, and wrong ones are explained"(vscode) {
    await vscode.putCursorAtEndOf("return cents;");
    await vscode.runCommand("LocFaults: Run method with inputs");
    await vscode.answer("Run method with inputs", "grams = 100, express = true");
    await vscode.waitForMessage(/holds/i);
    await vscode.runCommand("LocFaults: Run method with inputs");
    await vscode.answer("Run method with inputs", "grams = heavy");
    await vscode.waitForMessage(/column 9/);
  },

  async "a lens creates a JUnit test, and shows it"(vscode) {
    await retry(async () => {
      if ((await vscode.tab(/Test\.java/).count()) === 0) {
        await vscode.lens(/Create test/).click(TRY);
      }
      await vscode.activeTab(/Test\.java/).waitFor(TRY);
    });
    await vscode.line("@Test").waitFor();
    await vscode.screenshot("junit");
    await retry(async () => {
      await vscode.line("@Test").click(TRY);
      await vscode.page.keyboard.press("Control+S");
      const created = fs.readdirSync(project).find((name) => name.endsWith("Test.java"));
      assert.match(fs.readFileSync(path.join(project, created), "utf8"), /@Test.*2000/s);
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
    const before = serverStarts();
    await vscode.runCommand("LocFaults: Restart server");
    await retry(() => assert.ok(serverStarts() > before));
    await marksAreShown(vscode);
  },

  async "the fix is applied and saved, and the marks go"(vscode) {
    await retry(async () => {
      if ((await vscode.line(MENDED).count()) === 0) {
        await vscode.lens(FIRST_FIX).click(TRY);
      }
      await vscode.line(MENDED).waitFor(TRY);
    });
    await retry(async () => {
      await vscode.line(MENDED).click(TRY);
      await vscode.page.keyboard.press("Control+S");
      assert.ok(fs.readFileSync(path.join(project, "Shipping.java"), "utf8").includes(MENDED));
    });
    await vscode.statusSays("1 holds");
    await vscode.lens(/Holds/).waitFor();
    await vscode.lens(/Fix|Violated/).waitFor({ state: "detached" });
    await vscode.noSquiggles();
    await vscode.screenshot("mended");
  },
};

async function marksAreShown(vscode) {
  await vscode.statusSays("1 violated");
  await vscode.squiggleOn(CLAUSE, "error");
  await vscode.squiggleOn(FAULTY, "warning");
  await vscode.lens(/Violated/).waitFor();
  await vscode.lens(FIRST_FIX).waitFor();
}

function writeSettings(settings) {
  fs.mkdirSync(path.join(project, ".vscode"), { recursive: true });
  fs.writeFileSync(path.join(project, ".vscode/settings.json"), JSON.stringify({ ...EDITOR_SETTINGS, ...settings }));
}

function serverStarts() {
  const logs = path.join(scratch, "profile/logs");
  const ours = fs.readdirSync(logs, { recursive: true }).filter((name) => name.endsWith("LocFaults.log"));
  return ours.flatMap((name) => fs.readFileSync(path.join(logs, name), "utf8").match(/Starting /g) ?? []).length;
}

async function main() {
  const vscode = await Workbench.open({ codeServer, browser, vsix, scratch });
  try {
    for (const [name, step] of Object.entries(STEPS)) {
      console.log(`Step: ${name}`);
      await step(vscode);
    }
  } catch (error) {
    console.error(`The window read: ${(await vscode.page.locator("body").innerText()).replaceAll("\n", " | ")}`);
    await vscode.screenshot("failure");
    throw error;
  }
}

main().then(
  () => process.exit(0),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
