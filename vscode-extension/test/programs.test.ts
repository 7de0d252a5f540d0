import assert from "node:assert/strict";
import { test } from "node:test";

import { configuredProgram, findProgram, type PathSetting, type Workspace } from "../src/launch/programs";
import { FakeHost, NO_FOLDER } from "./fakeHost";

const TRUSTED = { trusted: true, folders: ["/project"] };
const UNTRUSTED = { trusted: false, folders: ["/project"] };

const linux = new FakeHost("linux", "/project/bin:/usr/bin", [
  "/project/bin/locfaults",
  "/usr/bin/locfaults",
  "/home/ann/bin/locfaults",
]);
const server = (setting: PathSetting, workspace: Workspace, host = linux) =>
  configuredProgram("serverPath", setting, host, workspace);

test("an empty setting names no program", async () => {
  assert.equal(await server({}, TRUSTED), undefined);
  assert.equal(await server({ user: " " }, TRUSTED), undefined);
});

test("a setting may be a name, or a path that is absolute, in the home or in the workspace", async () => {
  assert.equal(await server({ user: "locfaults" }, TRUSTED), "/project/bin/locfaults");
  assert.equal(await server({ user: "/usr/bin/locfaults" }, TRUSTED), "/usr/bin/locfaults");
  assert.equal(await server({ user: "~/bin/locfaults" }, TRUSTED), "/home/ann/bin/locfaults");
  assert.equal(await server({ user: "bin/locfaults" }, TRUSTED), "/project/bin/locfaults");
  assert.equal(await server({ user: "${workspaceFolder}/bin/locfaults" }, TRUSTED), "/project/bin/locfaults");
});

test("a wrong setting is named, and nothing else is run in its place", async () => {
  await assert.rejects(server({ user: "/opt/locfaults" }, TRUSTED), /serverPath.*no program at \/opt\/locfaults/);
  await assert.rejects(server({ user: "locfalts" }, TRUSTED), /"locfalts", which is not on PATH/);
  await assert.rejects(server({ user: "bin/locfaults" }, NO_FOLDER), /no folder is open/);
  await assert.rejects(server({ user: ["locfaults"] }, TRUSTED), /must be a path/);
});

test("only a trusted workspace can choose the program", async () => {
  const setting = { user: "/usr/bin/locfaults", workspace: "/project/bin/locfaults" };
  assert.equal(await server(setting, TRUSTED), "/project/bin/locfaults");
  assert.equal(await server(setting, UNTRUSTED), "/usr/bin/locfaults");
  assert.equal(await server({ workspace: "/project/bin/locfaults" }, UNTRUSTED), undefined);
});

test("the user's own relative path does not reach into an untrusted workspace", async () => {
  await assert.rejects(server({ user: "bin/locfaults" }, UNTRUSTED), /not trusted/);
  await assert.rejects(server({ user: "${workspaceFolder}/bin/locfaults" }, UNTRUSTED), /not trusted/);
});

test("PATH does not reach into an untrusted workspace, however it is spelled", async () => {
  assert.equal(await findProgram("locfaults", linux, UNTRUSTED), "/usr/bin/locfaults");
  assert.equal(await findProgram("locfaults", linux, { trusted: false, folders: ["/pro"] }), "/project/bin/locfaults");
  const windows = new FakeHost("win32", "C:\\Project\\bin;D:\\tools", [
    "C:\\Project\\bin\\locfaults.exe",
    "D:\\tools\\locfaults.exe",
  ]);
  const workspace = { trusted: false, folders: ["c:\\project"] };
  assert.equal(await findProgram("locfaults", windows, workspace), "D:\\tools\\locfaults.exe");
});

test("empty and relative entries of PATH are skipped", async () => {
  const host = new FakeHost("linux", ":.:bin", ["locfaults", "bin/locfaults"]);
  assert.equal(await findProgram("locfaults", host, TRUSTED), undefined);
});

test("Windows paths take quotes, spaces, either slash and no extension", async () => {
  const program = "C:\\Users\\Ann Lee\\Scripts\\locfaults.exe";
  const host = new FakeHost("win32", 'C:\\Windows;"C:\\Users\\Ann Lee\\Scripts"', [
    "C:\\Windows\\locfaults.cmd",
    program,
  ]);
  assert.equal(await findProgram("locfaults", host, NO_FOLDER), program);
  for (const user of [`"${program}"`, "~\\Scripts\\locfaults", "C:/Users/Ann Lee/Scripts/locfaults", "locfaults.exe"]) {
    assert.equal(await server({ user }, NO_FOLDER, host), program);
  }
});
