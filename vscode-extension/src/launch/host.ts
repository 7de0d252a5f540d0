/** The machine on which the server is looked for and set up. `localHost` is the real one; tests supply others. */

import { spawn } from "node:child_process";
import * as fs from "node:fs/promises";
import * as os from "node:os";
import * as path from "node:path";

export interface Command {
  program: string;
  args: string[];
}

export interface Outcome {
  ok: boolean;
  /** Standard output and standard error together, or why the program did not start. */
  output: string;
}

export interface Host {
  platform: NodeJS.Platform;
  home: string;
  /** The value of PATH. */
  searchPath: string;
  isProgram(file: string): Promise<boolean>;
  /** Rejects only when the user cancels. */
  run(command: Command): Promise<Outcome>;
}

/** A failure that the user can mend. Its message is shown as it is, with a button for the setting that helps. */
export class LaunchError extends Error {
  constructor(
    message: string,
    readonly setting?: "serverPath" | "pythonPath",
  ) {
    super(message);
  }
}

/** Programs run in `cwd`, which must be a folder of our own: Python and pyenv both read files from it. */
export function localHost(cwd: string, log: (text: string) => void, signal: AbortSignal): Host {
  return {
    platform: process.platform,
    home: os.homedir(),
    searchPath: process.env.PATH ?? "",
    isProgram,
    run: (command) => run(command, cwd, log, signal),
  };
}

export function pathsOf(host: Host): path.PlatformPath {
  return host.platform === "win32" ? path.win32 : path.posix;
}

async function isProgram(file: string): Promise<boolean> {
  try {
    if (process.platform === "win32") {
      // A Python from the Microsoft Store is a link that `stat` cannot follow.
      return !(await fs.lstat(file)).isDirectory();
    }
    await fs.access(file, fs.constants.X_OK);
    return (await fs.stat(file)).isFile();
  } catch {
    return false;
  }
}

async function run(command: Command, cwd: string, log: (text: string) => void, signal: AbortSignal): Promise<Outcome> {
  signal.throwIfAborted();
  log([command.program, ...command.args].join(" "));
  let output = "";
  const ok = await new Promise<boolean>((resolve, reject) => {
    const child = spawn(command.program, command.args, { cwd, signal, stdio: "pipe", windowsHide: true });
    // With no input, a program that asks a question fails and does not wait for ever.
    child.stdin.end();
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        log(text.trimEnd());
      });
    }
    child.on("error", reject).on("close", (status) => resolve(status === 0));
  }).catch((error: Error) => {
    output += error.message;
    return false;
  });
  signal.throwIfAborted();
  return { ok, output };
}
