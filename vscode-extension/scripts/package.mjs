/** Builds locfaults.vsix: the bundled extension, the wheel of this repository, the example and the licenses. */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

process.chdir(path.join(import.meta.dirname, ".."));
fs.rmSync("dist", { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  metafile: true,
});
const pip = ["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "dist", path.resolve("..")];
execFileSync("python", pip, { stdio: "inherit" });
fs.copyFileSync("../fixtures/demo/Shipping.java", "dist/Shipping.java");
fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licensesOf(Object.keys(metafile.inputs)));
// vsce looks for the license beside package.json.
fs.copyFileSync("../LICENSE", "LICENSE");

await createVSIX({ packagePath: "locfaults.vsix", dependencies: false, allowMissingRepository: true });

/** The license of each package that has a file in the bundle. */
function licensesOf(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const license = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `== ${path.basename(folder)} ==\n\n${fs.readFileSync(path.join(folder, license), "utf8")}`;
  });
  return texts.join("\n\n");
}
