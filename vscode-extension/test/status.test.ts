import assert from "node:assert/strict";
import { test } from "node:test";

import { isMeantAsJml } from "../src/jml";
import { describe } from "../src/status";

const RUNNING = { name: "running" } as const;
const after = (counts: Record<string, number>) => describe(RUNNING, { uri: "", state: "done", counts }, true)?.text;

test("the worst verdict leads", () => {
  assert.equal(after({ holds: 3, unknown: 1, violated: 2 }), "$(error) LocFaults: 2 violated");
  assert.equal(after({ holds: 3, unknown: 1, vacuous: 1, unsupported: 1 }), "$(question) LocFaults: 3 unchecked");
  assert.equal(after({ holds: 1, "holds-within-bounds": 1 }), "$(check) LocFaults: 2 hold within bounds");
  assert.equal(after({ holds: 1, violated: 0 }), "$(check) LocFaults: 1 holds");
});

test("a tick is only for a file that was checked in full, as it stands", () => {
  const status = (fields: object) =>
    describe(RUNNING, { uri: "file:///A.java", state: "done", counts: { holds: 2 }, ...fields }, true)!;
  assert.equal(after({ holds: 3, changed: 2 }), "$(edit) LocFaults: 2 changed");
  assert.equal(after({ violated: 1, changed: 1 }), "$(error) LocFaults: 1 violated, 1 changed");
  assert.equal(status({ skipped: 1 }).text, "$(warning) LocFaults: 1 clause not checked");
  assert.equal(status({ counts: {}, skipped: 3 }).text, "$(warning) LocFaults: 3 clauses not checked");
  assert.equal(status({ complete: false }).text, "$(question) LocFaults: partly checked");
  assert.deepEqual(status({ complete: false }).command, {
    title: "Check this file",
    command: "locfaults.localizeFault",
    arguments: [{ uri: "file:///A.java" }],
  });
  assert.equal(status({ skipped: 0, complete: true }).text, "$(check) LocFaults: 2 hold");
});

test("a comment that was meant as JML starts the server", () => {
  assert.ok(isMeantAsJml("// @ requires x > 0;") && isMeantAsJml("/* @ public invariant x > 0; */"));
  assert.ok(!isMeantAsJml("// @param x what this requires"));
});

test("a file without a result gets no tick", () => {
  assert.match(after({})!, /nothing checked/);
  assert.match(describe(RUNNING, { uri: "", state: "checking", counts: { holds: 1 } }, true)!.text, /checking/);
});

test("plain Java shows no item", () => {
  assert.equal(describe({ name: "idle" }, undefined, false), undefined);
  assert.equal(describe(RUNNING, { uri: "", state: "done", counts: {} }, false), undefined);
});

test("a failed server says why, and a click tries again", () => {
  const item = describe({ name: "failed", reason: "No Python." }, undefined, true);
  assert.match(item!.tooltip, /^No Python\./);
  assert.equal(item!.command, "locfaults.restart");
});
