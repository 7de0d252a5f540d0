/** Reads the `locfaults` section of the editor's settings. */

import * as vscode from "vscode";

import type { LaunchSettings } from "./launch/server";

export const SECTION = "locfaults";

const ANALYSIS_KEYS = [
  "deviations",
  "unwind",
  "overflow",
  "nullness",
  "timeout",
  "fixes",
  "proofs",
  "sourceRoots",
  "exclude",
];

/** What the server is told. A setting that has only its default is left out, so that `locfaults.toml` decides it. */
export function analysisSettings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration(SECTION);
  const chosen = (key: string) => {
    const values = section.inspect(key);
    return values?.workspaceValue === undefined && values?.globalValue === undefined ? undefined : section.get(key);
  };
  const settings = {
    ...Object.fromEntries(ANALYSIS_KEYS.map((key) => [key, chosen(key)])),
    mcsSize: chosen("statementsBlamedTogether") ?? chosen("mcsSize"),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value != null));
}

export function launchSettings(): LaunchSettings {
  const section = vscode.workspace.getConfiguration(SECTION);
  const read = (key: string) => {
    const values = section.inspect(key);
    return { user: values?.globalValue, workspace: values?.workspaceValue };
  };
  return { serverPath: read("serverPath"), pythonPath: read("pythonPath") };
}

export function changesLaunch(event: vscode.ConfigurationChangeEvent): boolean {
  return Object.keys(launchSettings()).some((key) => event.affectsConfiguration(`${SECTION}.${key}`));
}
