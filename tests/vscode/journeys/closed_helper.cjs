/** A fault is followed from a preview tab into a closed helper, through Problems. */

const { retry, TRY } = require("../workbench.cjs");

exports.height = 800;

exports.steps = {
  async "Problems lists the helper, which is not open"(vscode) {
    await vscode.openFolder();
    await retry(async () => {
      await vscode.page.locator(".explorer-item", { hasText: "Invoice.java" }).click(TRY);
      await vscode.activeTab("Invoice.java").waitFor(TRY);
    });
    await vscode.statusSays("1 violated");
    await vscode.status.click();
    await vscode.problem("Rates.java").waitFor();
  },

  async "the helper takes the caller's tab, and the marks stay"(vscode) {
    await retry(async () => {
      await vscode.problem(/Suspect 1.*Ln 3/s).click(TRY);
      await vscode.activeTab("Rates.java").waitFor(TRY);
    });
    await vscode.tab("Invoice.java").waitFor({ state: "detached" });
    // The editor asks for these lenses after it has reported both tabs, so they show what the server kept.
    await vscode.lens(/Suspect\s1.*Fix/).waitFor();
    await vscode.squiggleOn("cents > 5000", "warning");
    await vscode.problem(/to be 4500/).waitFor();
    await vscode.screenshot("helper");
  },

  async "the fix in the helper mends the closed caller"(vscode) {
    await vscode.applyFix(/Suspect\s1.*Fix/, "cents >= 5000");
    await vscode.save("Rates.java", "cents >= 5000");
    await vscode.page.getByText("No problems have been detected").waitFor();
    await vscode.openFile("Invoice.java");
    await vscode.statusSays("1 holds");
  },
};
