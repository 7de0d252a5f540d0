import assert from "node:assert/strict";
import { test } from "node:test";

import { describe } from "../src/status";

const RUNNING = { name: "running" } as const;
const after = (counts: Record<string, number>) => describe(RUNNING, { uri: "", state: "done", counts }, true)?.text;

test("the worst verdict leads", () => {
  assert.equal(after({ holds: 3, unknown: 1, violated: 2 }), "$(error) LocFaults: 2 violated");
  assert.equal(after({ holds: 3, unknown: 1, vacuous: 1, unsupported: 1 }), "$(question) LocFaults: 3 unchecked");
  assert.equal(after({ holds: 1, "holds-within-bounds": 1 }), "$(check) LocFaults: 2 hold within bounds");
  assert.equal(after({ holds: 1, violated: 0 }), "$(check) LocFaults: 1 holds");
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
