import assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import { INITIAL, type IRawGrammar, Registry } from "vscode-textmate";

import { hasJml } from "../src/jml";
import jml from "../syntaxes/jml.tmLanguage.json";

// Just enough Java to compete with the injection for comments and strings.
const JAVA = {
  scopeName: "source.java",
  patterns: [
    { name: "comment.line.java", match: "(^\\s+)?//.*" },
    { name: "comment.block.java", begin: "/\\*", end: "\\*/" },
    { name: "string.java", begin: '"', end: '"' },
  ],
};

const grammar = new Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: async (scope) => structuredClone(scope === JAVA.scopeName ? JAVA : jml) as unknown as IRawGrammar,
  getInjections: (scope) => (scope === JAVA.scopeName ? [jml.scopeName] : []),
}).loadGrammar(JAVA.scopeName);

/** The pieces of `text` whose innermost scope starts with `scope`. */
async function tokens(text: string, scope: string): Promise<string[]> {
  const found: string[] = [];
  let state = INITIAL;
  for (const line of text.split("\n")) {
    const result = (await grammar)!.tokenizeLine(line, state);
    state = result.ruleStack;
    const wanted = result.tokens.filter(({ scopes }) => scopes.at(-1)!.startsWith(scope));
    found.push(...wanted.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex)));
  }
  return found;
}

test("a line of JML is highlighted, indented or after code", async () => {
  const text = "    //@ ensures x <= 0x1F ==> \\result == true;\nint i; //+ESC@ assert list.set(0);";
  assert.deepEqual(await tokens(text, "keyword.control"), ["ensures", "assert"]);
  assert.deepEqual(await tokens(text, "keyword.operator"), ["<=", "==>", "=="]);
  assert.deepEqual(await tokens(text, "support.function"), ["\\result"]);
  assert.deepEqual(await tokens(text, "constant"), ["0x1F", "true", "0"]);
});

test("a block is highlighted to its end and no further", async () => {
  const text = "/*@ public normal_behavior\n  @   requires a; // ensures b\n  @*/ assert c; /*@ pure @*/ set";
  assert.deepEqual(await tokens(text, "keyword.control"), ["normal_behavior", "requires"]);
  assert.deepEqual(await tokens(text, "storage"), ["public", "pure"]);
});

test("nothing inside a block hides its end", async () => {
  for (const inside of ['requires s == "', "pure // why", "assignable a[*], o.*", '"a*']) {
    assert.deepEqual(await tokens(`/*@ ${inside}*/ code /* " */`, "source.java"), [" code "], inside);
  }
});

test("plain comments, strings and commented-out annotations are left alone", async () => {
  const text = '// @ requires a;\n/* //@ ensures b; */\ns = "//@ assert c;";\n//@Test check\n/** @requires d */';
  assert.deepEqual(await tokens(text, "keyword"), []);
});

test("an annotation counts as code, where VS Code suggests as one types", async () => {
  const isCode = async (text: string) => {
    const { tokens } = (await grammar)!.tokenizeLine2(text, INITIAL);
    // Bits 8 and 9 of a token's metadata hold its type, which is 0 for all but comments, strings and regexes.
    return ((tokens.at(-1)! >> 8) & 3) === 0;
  };
  for (const text of ["  //@ ens", "//@ requires a.b", "/*@ ensures \\res"]) {
    assert.ok(await isCode(text), text);
  }
  for (const text of ["// ens", "//@ requires a; // wh", '//@ requires "a"', "/*@ pure @*/ // a"]) {
    assert.ok(!(await isCode(text)), text);
  }
});

test("JML starts the server", () => {
  for (const text of [
    "//@ requires a;",
    "/*@\n@*/",
    "/*@pure@*/",
    "//@ensures a;",
    "//@public invariant a;",
    "//-RAC@ assume a;",
  ]) {
    assert.ok(hasJml(text), text);
  }
});

test("plain Java does not", () => {
  for (const text of [
    "@Override",
    "// @ requires a;",
    "//@Test",
    "//@formatter:off",
    "//@author A",
    "/** @param a */",
    "//@preserve",
  ]) {
    assert.ok(!hasJml(text), text);
  }
});
