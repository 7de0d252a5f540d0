/** What the status bar says about the server and the file in the active editor. The entry point is `describe`. */

/** The server's `locfaults/status` notification. */
export interface FileStatus {
  uri: string;
  state: "checking" | "done";
  /** How many methods have each verdict, or have `changed` since they got one. */
  counts?: Record<string, number>;
  /** How many lines have JML that is not checked. */
  skipped?: number;
  /** Whether all methods have been through a check. */
  complete?: boolean;
}

export type ServerState = { name: "idle" | "starting" | "running" } | { name: "failed"; reason: string };

export interface StatusItem {
  text: string;
  tooltip: string;
  command: string | { title: string; command: string; arguments: unknown[] };
}

const SHOW_OUTPUT = "locfaults.showOutput";
const SHOW_PROBLEMS = "workbench.actions.view.problems";

/** `undefined` hides the item: plain Java gets no mark of ours. */
export function describe(server: ServerState, file: FileStatus | undefined, hasJml: boolean): StatusItem | undefined {
  if (server.name === "starting") {
    return item("sync~spin", "starting", "The server is starting. Click for its output.", SHOW_OUTPUT);
  }
  if (server.name === "failed" && hasJml) {
    return item("debug-disconnect", "not running", `${server.reason}\nClick to try again.`, "locfaults.restart");
  }
  if (file?.state === "checking" && hasJml) {
    return item("sync~spin", "checking", "The contracts of this file are being checked.", SHOW_OUTPUT);
  }
  const summary = file && verdicts(file);
  if (summary || !hasJml) {
    return summary;
  }
  return item("circle-large-outline", "nothing checked", "Click to check this file.", checkFile(file));
}

const NAMES: Record<string, string> = {
  "holds-within-bounds": "holds within bounds",
  vacuous: "no input meets the precondition",
  unknown: "undecided",
  unsupported: "not checked",
  changed: "changed since the last check",
};

/** The worst comes first, and a tick means that every contract was checked as it stands, and holds. */
function verdicts(file: FileStatus): StatusItem | undefined {
  const counts = new Map(Object.entries(file.counts ?? {}).filter(([, count]) => count > 0));
  const count = (verdict: string) => counts.get(verdict) ?? 0;
  const lines = [...counts].map(([verdict, methods]) => `${NAMES[verdict] ?? verdict}: ${methods}`);
  const tooltip = ["Methods of this file", ...lines].join("\n");
  const total = [...counts.values()].reduce((sum, methods) => sum + methods, 0);
  const holding = count("holds") + count("holds-within-bounds");
  const changed = `${count("changed")} changed`;
  if (count("violated") > 0) {
    const summary = `${count("violated")} violated${count("changed") > 0 ? `, ${changed}` : ""}`;
    return item("error", summary, tooltip, SHOW_PROBLEMS);
  }
  if (count("changed") > 0) {
    return item("edit", changed, `${tooltip}\nSave, or click, to check again.`, checkFile(file));
  }
  if (holding < total) {
    return item("question", `${total - holding} unchecked`, tooltip, SHOW_PROBLEMS);
  }
  if (file.skipped) {
    const summary = `${file.skipped} ${file.skipped === 1 ? "clause" : "clauses"} not checked`;
    return item("warning", summary, "The marks on those lines say why.", SHOW_PROBLEMS);
  }
  if (total === 0) {
    return undefined;
  }
  if (file.complete === false) {
    return item("question", "partly checked", `${tooltip}\nClick to check the others.`, checkFile(file));
  }
  const summary = `${total} ${total === 1 ? "holds" : "hold"}${count("holds") < total ? " within bounds" : ""}`;
  return item("check", summary, tooltip, SHOW_OUTPUT);
}

/** Without a status the server may not run yet, and only the editor's own command starts it. */
function checkFile(file: FileStatus | undefined): StatusItem["command"] {
  return file
    ? { title: "Check this file", command: "locfaults.localizeFault", arguments: [{ uri: file.uri }] }
    : "locfaults.editor.localizeFault";
}

function item(icon: string, summary: string, tooltip: string, command: StatusItem["command"]): StatusItem {
  return { text: `$(${icon}) LocFaults: ${summary}`, tooltip, command };
}
