/** What the status bar says about the server and the file in the active editor. The entry point is `describe`. */

/** The server's `locfaults/status` notification. */
export interface FileStatus {
  uri: string;
  state: "checking" | "done";
  /** How many methods got each verdict. */
  counts?: Record<string, number>;
}

export type ServerState = { name: "idle" | "starting" | "running" } | { name: "failed"; reason: string };

export interface StatusItem {
  text: string;
  tooltip: string;
  command: string;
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
  const counts = Object.entries(file?.counts ?? {}).filter(([, count]) => count > 0);
  if (counts.length > 0) {
    return verdicts(new Map(counts));
  }
  return hasJml
    ? item("circle-large-outline", "nothing checked", "Click to check this file.", "locfaults.editor.localizeFault")
    : undefined;
}

/** The worst verdict leads, and a tick means that every method holds. */
function verdicts(counts: Map<string, number>): StatusItem {
  const lines = [...counts].map(([verdict, count]) => `${verdict.replaceAll("-", " ")}: ${count}`);
  const tooltip = ["Methods of this file", ...lines].join("\n");
  const total = [...counts.values()].reduce((sum, count) => sum + count);
  const violated = counts.get("violated") ?? 0;
  const bounded = counts.get("holds-within-bounds") ?? 0;
  const holding = (counts.get("holds") ?? 0) + bounded;
  if (violated > 0) {
    return item("error", `${violated} violated`, tooltip, SHOW_PROBLEMS);
  }
  if (holding < total) {
    return item("question", `${total - holding} unchecked`, tooltip, SHOW_PROBLEMS);
  }
  const summary = `${total} ${total === 1 ? "holds" : "hold"}${bounded > 0 ? " within bounds" : ""}`;
  return item("check", summary, tooltip, SHOW_OUTPUT);
}

function item(icon: string, summary: string, tooltip: string, command: string): StatusItem {
  return { text: `$(${icon}) LocFaults: ${summary}`, tooltip, command };
}
