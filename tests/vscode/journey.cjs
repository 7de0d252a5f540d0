/**
 * Takes real VS Code through one of the `journeys`, each of which exports its `steps` and the `settings` of its user.
 *
 * `test_vscode_journey.py` runs this in namespaces of its own, so all that it starts ends with it. Each step waits for
 * what the user would see, and fails if that never comes.
 */

const { Workbench } = require("./workbench.cjs");

const [name, codeServer, browser, vsix, project, scratch] = process.argv.slice(2);

async function main() {
  const { steps, settings, height } = require(`./journeys/${name}.cjs`);
  const vscode = await Workbench.open({ codeServer, browser, vsix, project, scratch, settings, height });
  try {
    for (const [title, step] of Object.entries(steps)) {
      console.log(`Step at ${Math.round(process.uptime())} s: ${title}`);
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
