/** Chooses the server to run: the configured one, else one on PATH, else the bundled one. */

import { type Installation, privateEnvironment } from "./environment";
import type { Command, Host } from "./host";
import { configuredProgram, findProgram, type PathSetting, type Workspace } from "./programs";
import { findPython, isolated } from "./python";

export interface LaunchSettings {
  serverPath: PathSetting;
  pythonPath: PathSetting;
}

const SERVE = ["serve", "--stdio"];

export async function serverCommand(
  settings: LaunchSettings,
  host: Host,
  workspace: Workspace,
  installation: Installation,
): Promise<Command> {
  const program =
    (await configuredProgram("serverPath", settings.serverPath, host, workspace)) ??
    (await findProgram("locfaults", host, workspace));
  if (program !== undefined) {
    return { program, args: SERVE };
  }
  const python = await privateEnvironment(installation, host, () => findPython(settings.pythonPath, host, workspace));
  return isolated(python, "-m", "locfaults", ...SERVE);
}
