/** A failing JUnit test is localized, in a project without JML. */

exports.steps = {
  async "the tests run on request, and one fails"(vscode) {
    await vscode.start("AgeTest.java");
    await vscode.putCursorAtEndOf("class AgeTest");
    await vscode.runCommand("LocFaults: Localize fault");
    await vscode.statusSays("1 violated");
    await vscode.squiggleOn("isAdult(18)", "error");
    await vscode.screenshot("test");
  },

  async "its suspect is in the code under test, with a fix"(vscode) {
    await vscode.openFile("Age.java");
    await vscode.squiggleOn("years > 18", "warning");
    await vscode.applyFix(/Suspect\s1.*Fix/, "years >= 18");
    await vscode.save("Age.java", "years >= 18");
    await vscode.noSquiggles();
  },

  async "then all tests pass"(vscode) {
    await vscode.openFile("AgeTest.java");
    await vscode.putCursorAtEndOf("class AgeTest");
    await vscode.runCommand("LocFaults: Localize fault");
    await vscode.waitForMessage("3 tests: 3 pass");
  },
};
