/** Tells whether a Java file has JML, so that the server is neither installed nor started for plain Java. */

import { existsSync } from "node:fs";

import grammar from "../syntaxes/jml.tmLanguage.json";

const { clause, modifier, "java-keyword": javaKeyword } = grammar.repository;

// Directly after the `@`, only a keyword counts: `//@Test`, `//@author` and `//@formatter:off` are common in plain Java.
const JML = new RegExp(String.raw`/[/*](?:[+-]\w+)*@+(?:\s|${clause.match}|${modifier.match}|${javaKeyword.match})`);

// The server points out the space that makes such a contract a plain comment.
const INERT = /\/[/*][ \t]+@+\s*(?:(?:public|protected|private)\s+)?(?:requires|ensures|invariant|loop_invariant)\b/;

export function hasJml(text: string): boolean {
  return JML.test(text);
}

export function isMeantAsJml(text: string): boolean {
  return hasJml(text) || INERT.test(text);
}

/** The contracts of `A.java` may all stand in `A.jml` beside it. */
export function hasSpecificationFile(path: string): boolean {
  return path.endsWith(".java") && existsSync(path.replace(/\.java$/, ".jml"));
}
