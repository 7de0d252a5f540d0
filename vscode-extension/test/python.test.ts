import assert from "node:assert/strict";
import { test } from "node:test";

import { pythonIn } from "../src/launch/environment";
import { findPython } from "../src/launch/python";
import { FakeHost, NO_FOLDER } from "./fakeHost";

/** A machine whose Pythons have these versions. */
function withPythons(platform: NodeJS.Platform, searchPath: string, versions: Record<string, string>): FakeHost {
  const host = new FakeHost(platform, searchPath, Object.keys(versions));
  host.answer = ({ program }) => ({ ok: versions[program] !== "", output: `Python ${versions[program]}\r\n` });
  return host;
}

test("an old Python is passed over for a newer one", async () => {
  const host = withPythons("linux", "/usr/bin", { "/usr/bin/python3": "3.9", "/usr/bin/python3.11": "3.11" });
  assert.equal(await findPython({}, host, NO_FOLDER), "/usr/bin/python3.11");
});

test("on macOS, Homebrew's Python is found even if it is not on PATH", async () => {
  const host = withPythons("darwin", "/usr/bin", { "/usr/bin/python3": "3.9", "/opt/homebrew/bin/python3": "3.13" });
  assert.equal(await findPython({}, host, NO_FOLDER), "/opt/homebrew/bin/python3");
});

test("on Windows, the Store's placeholder is passed over for the launcher", async () => {
  const host = withPythons("win32", "C:\\WindowsApps;C:\\Windows", {
    "C:\\WindowsApps\\python.exe": "",
    "C:\\Windows\\py.exe": "3.12",
  });
  assert.equal(await findPython({}, host, NO_FOLDER), "C:\\Windows\\py.exe");
  assert.equal(pythonIn("C:\\env", host), "C:\\env\\Scripts\\python.exe");
});

test("the message says what is missing", async () => {
  const none = withPythons("linux", "/usr/bin", {});
  await assert.rejects(findPython({}, none, NO_FOLDER), /needs Python 3\.11 or newer, but none was found/);
  const old = withPythons("linux", "/usr/bin", { "/usr/bin/python3": "3.10" });
  await assert.rejects(findPython({}, old, NO_FOLDER), /\/usr\/bin\/python3 is Python 3\.10/);
  old.answer = () => ({ ok: false, output: "Python 3.11\nModuleNotFoundError: No module named 'ensurepip'" });
  await assert.rejects(findPython({}, old, NO_FOLDER), /install python3-venv/);
});

test("a configured Python is the only one tried, unless an untrusted workspace set it", async () => {
  const host = withPythons("linux", "/usr/bin", { "/usr/bin/python3": "3.12", "/opt/python": "3.8" });
  const setting = { workspace: "/opt/python" };
  assert.equal(await findPython(setting, host, { trusted: false, folders: ["/project"] }), "/usr/bin/python3");
  await assert.rejects(findPython(setting, host, NO_FOLDER), /Python 3\.8\. Change or clear the setting/);
});
