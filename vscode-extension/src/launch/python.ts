/** Finds a Python that can make the private environment. The entry point is `findPython`. */

import { type Command, type Host, LaunchError } from "./host";
import { configuredProgram, findPrograms, type PathSetting, type Workspace } from "./programs";

const OLDEST_MINOR = 11;
const NEEDED = `LocFaults needs Python 3.${OLDEST_MINOR} or newer`;

// The version is printed before the imports, since Debian ships `ensurepip` in a package of its own.
const PROBE = "import sys; print('Python %d.%d' % sys.version_info[:2]); import ensurepip, venv";

const NAMES = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];

// An application started from the Dock may not have these on its PATH.
const MACOS_FOLDERS = [
  "/opt/homebrew/bin",
  "/usr/local/bin",
  "/Library/Frameworks/Python.framework/Versions/Current/bin",
];

export async function findPython(setting: PathSetting, host: Host, workspace: Workspace): Promise<string> {
  const configured = await configuredProgram("pythonPath", setting, host, workspace);
  const flaws: string[] = [];
  for (const python of configured === undefined ? await candidates(host, workspace) : [configured]) {
    const { ok, output } = await host.run(isolated(python, "-c", PROBE));
    const [, major, minor] = /^Python (\d+)\.(\d+)/m.exec(output) ?? [];
    if (minor === undefined) {
      flaws.push(`${python} does not run as Python 3`);
    } else if (major !== "3" || Number(minor) < OLDEST_MINOR) {
      flaws.push(`${python} is Python ${major}.${minor}`);
    } else if (!ok) {
      flaws.unshift(`${python} cannot make environments (on Debian and Ubuntu, install python3-venv)`);
    } else {
      return python;
    }
  }
  const advice =
    configured === undefined
      ? "Install it, or set locfaults.pythonPath, and try again."
      : "Change or clear the setting locfaults.pythonPath.";
  throw new LaunchError(`${NEEDED}, but ${flaws[0] ?? "none was found"}. ${advice}`, "pythonPath");
}

/** `-I` keeps the working directory, PYTHONPATH and the user's own packages out of the module path. */
export function isolated(python: string, ...args: string[]): Command {
  return { program: python, args: ["-I", ...args] };
}

function candidates(host: Host, workspace: Workspace): Promise<string[]> {
  // The installer from python.org puts only its launcher, `py`, on PATH.
  const names = host.platform === "win32" ? ["py", ...NAMES] : NAMES;
  return findPrograms(names, host, workspace, host.platform === "darwin" ? MACOS_FOLDERS : []);
}
