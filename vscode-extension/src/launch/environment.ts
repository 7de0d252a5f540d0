/**
 * The private Python environment that holds the bundled wheel. The entry point is `privateEnvironment`.
 *
 * Each attempt gets a new folder, named after the wheel's content and marked as ready last of all. So a new wheel
 * gets a new environment, a half-made one is never used, and two windows that install at once need no lock.
 */

import { createHash } from "node:crypto";
import * as fs from "node:fs/promises";
import * as path from "node:path";

import { type Host, LaunchError, pathsOf } from "./host";
import { isolated } from "./python";

const READY = "ready";

// Until then, another window may still be making the folder, or running an older server from it.
const KEEP_UNUSED_MS = 24 * 60 * 60 * 1000;

export interface Installation {
  wheel: string;
  /** The folder that holds the environments, and nothing else. */
  root: string;
  /** Shows progress while `work` runs. It is not called if an environment is ready. */
  withProgress<T>(work: (report: (step: string) => void) => Promise<T>): Promise<T>;
}

/** The Python of an environment in which the wheel is installed. It makes the environment if there is none. */
export async function privateEnvironment(
  installation: Installation,
  host: Host,
  findPython: () => Promise<string>,
): Promise<string> {
  const { root, wheel } = installation;
  await fs.mkdir(root, { recursive: true });
  // Short, because Windows limits the length of a path.
  const digest = createHash("sha256")
    .update(await fs.readFile(wheel))
    .digest("hex")
    .slice(0, 10);
  const prefix = path.join(root, `${digest}-`);
  const folders = (await fs.readdir(root)).sort().map((name) => path.join(root, name));

  let chosen: string | undefined;
  for (const folder of folders) {
    if (folder.startsWith(prefix) && (await works(folder, host))) {
      chosen ??= folder;
    } else {
      await removeIfUnused(folder);
    }
  }
  if (chosen === undefined) {
    const python = await findPython();
    chosen = await installation.withProgress((report) => install(prefix, wheel, python, host, report));
  }
  const now = new Date();
  await fs.utimes(chosen, now, now);
  return pythonIn(chosen, host);
}

export function pythonIn(folder: string, host: Host): string {
  return pathsOf(host).join(folder, host.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

async function works(folder: string, host: Host): Promise<boolean> {
  const ready = await fs.stat(path.join(folder, READY)).catch(() => undefined);
  // A finished environment breaks when the Python that made it is upgraded or removed.
  return ready !== undefined && (await host.run(isolated(pythonIn(folder, host), "-c", "import locfaults"))).ok;
}

async function install(
  prefix: string,
  wheel: string,
  python: string,
  host: Host,
  report: (step: string) => void,
): Promise<string> {
  const folder = await fs.mkdtemp(prefix);
  try {
    report("making a Python environment");
    if (!(await host.run(isolated(python, "-m", "venv", folder))).ok) {
      throw new LaunchError(`LocFaults could not make a Python environment with ${python}.`, "pythonPath");
    }
    report("installing the server and its libraries");
    // Always by file: on PyPI the name `locfaults` is not ours. A ready-built solver spares the user a C++ compiler.
    const pip = ["-m", "pip", "install", "--prefer-binary", "--no-input", "--disable-pip-version-check", wheel];
    if (!(await host.run(isolated(pythonIn(folder, host), ...pip))).ok) {
      throw new LaunchError(
        "LocFaults could not install its server. The first start downloads a few Python libraries with pip, " +
          "so check the network. The output has pip's own words.",
      );
    }
    await fs.writeFile(path.join(folder, READY), "");
    return folder;
  } catch (error) {
    await remove(folder);
    throw error;
  }
}

async function removeIfUnused(folder: string): Promise<void> {
  const stats = await fs.stat(folder).catch(() => undefined);
  if (stats !== undefined && Date.now() - stats.mtimeMs > KEEP_UNUSED_MS) {
    await remove(folder);
  }
}

/** Windows refuses to remove files that are in use. A later start tries again. */
function remove(folder: string): Promise<void> {
  return fs.rm(folder, { recursive: true, force: true }).catch(() => undefined);
}
