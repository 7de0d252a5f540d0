/** Turns a program's name or a path setting into an absolute path, without letting an untrusted folder supply it. */

import { type Host, LaunchError, pathsOf } from "./host";

export interface Workspace {
  trusted: boolean;
  folders: string[];
}

/** The values of one setting, by who wrote them. */
export interface PathSetting {
  user?: unknown;
  workspace?: unknown;
}

const WORKSPACE_FOLDER = /^\$\{workspaceFolder\}/;

/** The program that a setting names, or `undefined` if the setting is empty. */
export async function configuredProgram(
  name: "serverPath" | "pythonPath",
  setting: PathSetting,
  host: Host,
  workspace: Workspace,
): Promise<string | undefined> {
  const value = (workspace.trusted ? setting.workspace : undefined) ?? setting.user ?? "";
  if (typeof value !== "string") {
    throw new LaunchError(`The setting locfaults.${name} must be a path, written as a string.`, name);
  }
  const written = unquote(value.trim());
  if (written === "") {
    return undefined;
  }
  const paths = pathsOf(host);
  const problem = (what: string) => new LaunchError(`The setting locfaults.${name} is "${written}", ${what}.`, name);

  if (paths.basename(written) === written) {
    const found = await findProgram(written, host, workspace);
    if (found === undefined) {
      throw problem("which is not on PATH");
    }
    return found;
  }

  let file = written.replace(/^~(?=[\\/])/, () => host.home).replace(WORKSPACE_FOLDER, ".");
  if (!paths.isAbsolute(file)) {
    const folder = workspace.folders[0];
    if (folder === undefined) {
      throw problem("which is a path in the workspace, but no folder is open");
    }
    if (!workspace.trusted) {
      throw problem("which is a path in the workspace, but this workspace is not trusted");
    }
    file = paths.join(folder, file);
  }
  file = withExtension(paths.normalize(file), host);
  if (!(await host.isProgram(file))) {
    throw problem(`but there is no program at ${file}`);
  }
  return file;
}

export async function findProgram(name: string, host: Host, workspace: Workspace): Promise<string | undefined> {
  return (await findPrograms([name], host, workspace))[0];
}

/** Every program with one of these names, in the order of PATH and then of `moreFolders`. */
export async function findPrograms(
  names: string[],
  host: Host,
  workspace: Workspace,
  moreFolders: string[] = [],
): Promise<string[]> {
  const paths = pathsOf(host);
  const folders = [...host.searchPath.split(paths.delimiter).map(unquote), ...moreFolders]
    // An empty or relative entry means the working directory, which may be anyone's.
    .filter((folder) => paths.isAbsolute(folder))
    .filter((folder) => workspace.trusted || !workspace.folders.some((root) => contains(root, folder, host)));
  const files = new Set(
    folders.flatMap((folder) => names.map((name) => withExtension(paths.join(folder, name), host))),
  );
  const found = await Promise.all([...files].map(async (file) => ((await host.isProgram(file)) ? [file] : [])));
  return found.flat();
}

/** Only `.exe` counts on Windows: a `.cmd` or `.bat` needs a shell, which would read our arguments as code. */
function withExtension(file: string, host: Host): string {
  return host.platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
}

/** Windows allows quotes in PATH, and its "Copy as path" adds them. */
function unquote(text: string): string {
  return text.replace(/^"(.*)"$/, "$1");
}

function contains(root: string, folder: string, host: Host): boolean {
  const paths = pathsOf(host);
  const fold = (text: string) => (host.platform === "linux" ? text : text.toLowerCase());
  const relative = paths.relative(fold(root), fold(folder));
  return relative.split(paths.sep)[0] !== ".." && !paths.isAbsolute(relative);
}
