import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import type { Installation } from "../src/launch/environment";
import { localHost } from "../src/launch/host";
import { serverCommand } from "../src/launch/server";
import { FakeHost, NO_FOLDER } from "./fakeHost";

const PYTHON = "/usr/bin/python3";

/** Real folders for the environments, on a machine where Python only pretends to run. */
function machine(t: TestContext, programs = [PYTHON]) {
  const storage = fs.mkdtempSync(path.join(os.tmpdir(), "locfaults-"));
  t.after(() => fs.rmSync(storage, { recursive: true }));
  const wheel = path.join(storage, "locfaults-0.1.0-py3-none-any.whl");
  fs.writeFileSync(wheel, "first build");
  const steps: string[] = [];
  const root = path.join(storage, "env");
  const installation: Installation = { wheel, root, withProgress: (work) => work((step) => steps.push(step)) };
  const host = new FakeHost("linux", "/usr/bin", programs);
  return {
    host,
    wheel,
    steps,
    launch: (user = "") => serverCommand({ serverPath: { user }, pythonPath: {} }, host, NO_FOLDER, installation),
    environments: () => fs.readdirSync(root).map((name) => path.join(root, name)),
    installs: () => host.ran.filter(({ args }) => args.includes("install")),
    fail: (word: string) => (host.answer = ({ args }) => ({ ok: !args.includes(word), output: "Python 3.12" })),
  };
}

test("the configured server comes first, then the one on PATH, and neither costs an install", async (t) => {
  const { host, launch } = machine(t, [PYTHON, "/usr/bin/locfaults", "/opt/locfaults"]);
  assert.deepEqual(await launch("/opt/locfaults"), { program: "/opt/locfaults", args: ["serve", "--stdio"] });
  assert.deepEqual(await launch(), { program: "/usr/bin/locfaults", args: ["serve", "--stdio"] });
  assert.deepEqual(host.ran, []);
});

test("otherwise the wheel is installed, by its file and with progress, and Python always runs isolated", async (t) => {
  const { host, wheel, steps, launch, environments, installs } = machine(t);
  const command = await launch();
  const program = path.posix.join(environments()[0]!, "bin/python");
  assert.deepEqual(command, { program, args: ["-I", "-m", "locfaults", "serve", "--stdio"] });
  const words = installs().map(({ args }) => args.filter((word) => !word.startsWith("-")));
  assert.deepEqual(words, [["pip", "install", wheel]]);
  assert.equal(steps.length, 2);
  assert.ok(host.ran.every(({ args }) => args[0] === "-I"));
});

test("a second start reuses the environment", async (t) => {
  const { launch, installs } = machine(t);
  assert.deepEqual(await launch(), await launch());
  assert.equal(installs().length, 1);
});

test("a new wheel of the same name gets a new environment, and the old one goes once it is unused", async (t) => {
  const { wheel, launch, environments } = machine(t);
  const first = await launch();
  const old = environments()[0]!;
  fs.writeFileSync(wheel, "second build");
  const second = await launch();
  assert.notEqual(second.program, first.program);
  assert.ok(fs.existsSync(old));
  environments().forEach((folder) => fs.utimesSync(folder, 0, 0));
  assert.deepEqual(await launch(), second);
  assert.equal(environments().length, 1);
  assert.ok(!fs.existsSync(old));
});

test("a failed install is explained and leaves nothing behind", async (t) => {
  const { launch, environments, fail } = machine(t);
  fail("venv");
  await assert.rejects(launch(), /could not make a Python environment/);
  fail("install");
  await assert.rejects(launch(), /could not install its server/);
  assert.deepEqual(environments(), []);
});

test("an environment left half made is not used", async (t) => {
  const { launch, environments } = machine(t);
  const first = await launch();
  fs.rmSync(path.join(environments()[0]!, "ready"));
  assert.notEqual((await launch()).program, first.program);
});

test("an environment whose Python no longer runs is made again", async (t) => {
  const { launch, fail } = machine(t);
  const first = await launch();
  fail("import locfaults");
  assert.notEqual((await launch()).program, first.program);
});

test("two windows that install at once do not share a folder", async (t) => {
  const { launch, installs } = machine(t);
  await Promise.all([launch(), launch()]);
  assert.equal(new Set(installs().map(({ program }) => program)).size, installs().length);
});

test("a real program runs in the given folder, gets its arguments as text, and can be cancelled", async () => {
  const cwd = fs.realpathSync(os.tmpdir());
  const attempt = new AbortController();
  const host = localHost(cwd, () => undefined, attempt.signal);
  const node = (...args: string[]) => host.run({ program: process.execPath, args });
  const echo = await node("-p", "process.cwd() + process.argv[1]", " $HOME & more");
  assert.deepEqual(echo, { ok: true, output: `${cwd} $HOME & more\n` });
  assert.equal((await node("-e", "process.exit(3)")).ok, false);
  assert.match((await host.run({ program: path.join(cwd, "no-such-program"), args: [] })).output, /ENOENT/);
  assert.deepEqual([await host.isProgram(process.execPath), await host.isProgram(cwd)], [true, false]);
  const endless = node("-e", "setInterval(() => {}, 1000)");
  attempt.abort();
  await assert.rejects(endless, { name: "AbortError" });
});
