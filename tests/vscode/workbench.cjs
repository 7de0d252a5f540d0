/** Starts code-server and Chromium, and drives the editor as a user does. The entry point is `Workbench.open`. */

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");

const { chromium } = require("playwright-core");

// Any port is free in a network namespace of our own.
const ADDRESS = "127.0.0.1:8080";

// No step is timed. This only ends a wait that would never succeed.
const PATIENCE_MS = 120_000;

// How long one try at a gesture waits for its effect, before the gesture is made again.
const TRY = { timeout: 5_000 };

const SETTINGS = {
  // In a browser VS Code saves by itself, and its welcome page takes the focus at a moment of its own choosing.
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "security.workspace.trust.enabled": false,
  // A loaded machine must not change a verdict.
  "locfaults.timeout": PATIENCE_MS / 1000,
  // These keep the screenshots clear.
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
};

class Workbench {
  static async open({ codeServer, browser, vsix, project, scratch, settings, height = 640 }) {
    fs.mkdirSync(path.join(scratch, "profile/User"), { recursive: true });
    fs.writeFileSync(path.join(scratch, "profile/User/settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
    const profile = [
      "--user-data-dir",
      path.join(scratch, "profile"),
      "--extensions-dir",
      path.join(scratch, "extensions"),
    ];
    execFileSync(codeServer, [...profile, "--install-extension", vsix], { stdio: "inherit" });
    const flags = ["--bind-addr", ADDRESS, "--auth", "none", "--disable-telemetry", "--disable-update-check"];
    // VSCODE_CLI keeps our PATH, which VS Code would otherwise replace with that of a login shell.
    spawn(codeServer, [...profile, ...flags], { stdio: "ignore", env: { ...process.env, VSCODE_CLI: "1" } });
    await retry(() => fetch(`http://${ADDRESS}/healthz`));

    const launched = await chromium.launch({
      executablePath: browser,
      args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
      timeout: PATIENCE_MS,
    });
    const page = await launched.newPage({ viewport: { width: 1180, height } });
    page.setDefaultTimeout(PATIENCE_MS);
    return new Workbench(page, project, scratch);
  }

  constructor(page, project, scratch) {
    this.page = page;
    this.project = project;
    this.scratch = scratch;
    this.editor = page.locator(".editor-group-container.active .editor-instance");
    this.status = page.locator(".statusbar-item", { hasText: "LocFaults:" });
  }

  line(text) {
    return this.editor.locator(".view-line", { hasText: text });
  }

  lens(text) {
    return this.editor.locator(".codelens-decoration > *", { hasText: text }).first();
  }

  tab(name) {
    return this.page.locator(".tab", { hasText: name });
  }

  activeTab(name) {
    return this.page.locator(".tab.active", { hasText: name });
  }

  word(lineText, word) {
    return this.line(lineText).getByText(word).first();
  }

  squiggles(severity) {
    return this.editor.locator(`.squiggly-${severity}`);
  }

  /** A row of the Problems view. */
  problem(text) {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  statusSays(text) {
    return this.status.filter({ hasText: text }).waitFor();
  }

  /** Looks in the list of notifications, where one stays after its popup has gone. */
  async waitForMessage(text) {
    await retry(async () => {
      await this.runCommand("Notifications: Show Notifications");
      await this.page.locator(".notifications-center .notification-list-item", { hasText: text }).first().waitFor(TRY);
    });
    await this.page.keyboard.press("Escape");
  }

  /** Squiggles are drawn in a layer of their own, so only their place ties them to a line. */
  squiggleOn(lineText, severity) {
    return retry(async () => {
      const line = await this.line(lineText).boundingBox(TRY);
      const tops = await this.squiggles(severity).evaluateAll((all) =>
        all.map((one) => one.getBoundingClientRect().top),
      );
      assert.ok(
        tops.some((top) => Math.abs(top - line.y) < line.height / 2),
        `no ${severity} on "${lineText}"`,
      );
    });
  }

  noSquiggles() {
    return this.editor.locator("[class*=squiggly-]").first().waitFor({ state: "detached" });
  }

  openFolder() {
    return this.page.goto(`http://${ADDRESS}/?folder=${encodeURIComponent(this.project)}`);
  }

  async start(file) {
    await this.openFolder();
    await this.openFile(file);
  }

  changeSettings(settings) {
    fs.mkdirSync(path.join(this.project, ".vscode"), { recursive: true });
    fs.writeFileSync(path.join(this.project, ".vscode/settings.json"), JSON.stringify(settings));
  }

  async save(file, text) {
    await retry(async () => {
      await this.page.keyboard.press("Control+1");
      await this.page.keyboard.press("Control+S");
      this.assertSaved(file, text);
    });
  }

  savedWith(file, text) {
    return retry(() => this.assertSaved(file, text));
  }

  assertSaved(file, text) {
    const saved = fs.readFileSync(path.join(this.project, file), "utf8");
    assert.ok(typeof text === "string" ? saved.includes(text) : text.test(saved), `${file} lacks ${text}:\n${saved}`);
  }

  /** Clicks a lens, unless its fix has come already, until a line has the `mended` text. */
  applyFix(lens, mended, click = {}) {
    return retry(async () => {
      if ((await this.line(mended).count()) === 0) {
        await this.lens(lens).click({ ...TRY, ...click });
      }
      await this.line(mended).waitFor(TRY);
    });
  }

  /** Types `keys`, waits until the list that opens by itself has `word` first, and takes it. */
  async complete(keys, word) {
    await this.page.keyboard.type(keys);
    await this.editor.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: word }).waitFor();
    await this.page.keyboard.press("Enter");
    await this.editor.locator(".suggest-widget.visible").waitFor({ state: "detached" });
  }

  async trustFolder() {
    await this.runCommand("Workspaces: Manage Workspace Trust");
    await this.page
      .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
      .first()
      .click();
    await this.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor({ state: "detached" });
    await this.page.getByRole("button", { name: /^Close Modal Editor/ }).click();
  }

  async openFile(name) {
    await retry(async () => {
      await this.page.locator(".explorer-item", { hasText: name }).dblclick(TRY);
      await this.activeTab(name).waitFor(TRY);
    });
  }

  /** The editor draws only what is in view, so the whole file must be. */
  async showOnlyTheEditor() {
    await this.runCommand("View: Maximize Editor Group and Hide Side Bars");
    await this.page.getByRole("button", { name: /^Hide Panel/ }).click();
  }

  goToLine(number) {
    return retry(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+G");
      await this.page.locator(".quick-input-box input").fill(`:${number}`, TRY);
      await this.page.keyboard.press("Enter");
      await this.page.locator(".statusbar-item", { hasText: `Ln ${number},` }).waitFor(TRY);
    });
  }

  async putCursorAtEndOf(lineText) {
    await this.line(lineText).click({ position: { x: 1, y: 5 } });
    await this.page.keyboard.press("End");
  }

  async runCommand(title) {
    const entry = this.page.locator(".quick-input-list-entry", { hasText: title }).first();
    await retry(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, TRY);
      await entry.click(TRY);
    });
  }

  /** Gives what the box held before. */
  async answer(title, text) {
    await this.page.locator(".quick-input-title", { hasText: title }).waitFor();
    const input = this.page.locator(".quick-input-box input");
    const offered = await input.inputValue();
    await input.fill(text);
    await this.page.keyboard.press("Enter");
    return offered;
  }

  /** Rests the mouse on `word` in the line that has `lineText`, until a hover shows `expected`. */
  hover(lineText, word, expected) {
    return retry(async () => {
      await this.page.mouse.move(0, 0);
      await this.page.keyboard.press("Escape");
      await this.word(lineText, word).hover(TRY);
      await this.page.locator(".monaco-hover:visible", { hasText: expected }).waitFor(TRY);
    });
  }

  screenshot(name) {
    return this.page.screenshot({ path: path.join(this.scratch, `${name}.png`), animations: "disabled" });
  }
}

/** A busy editor drops a gesture now and then, as when a view takes the focus just after a key was pressed. */
async function retry(action) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(250);
    }
  }
}

module.exports = { Workbench, retry, TRY };
