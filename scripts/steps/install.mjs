import fs from "node:fs";
import path from "node:path";
import { withProgress } from "./progress.mjs";
import { node, root, run } from "./run.mjs";

/** @typedef {Record<string, { version?: string, optional?: boolean } | undefined>} Packages */

/** @param {string} lockFile */
function packagesIn(lockFile) {
  try {
    /** @type {unknown} */
    const lock = JSON.parse(fs.readFileSync(path.join(root, lockFile), "utf8"));
    return /** @type {{ packages: Packages }} */ (lock).packages;
  } catch {
    return undefined;
  }
}

/** npm writes its list of what is installed last, so an install that was cut short has none. */
function isInstalled() {
  const wanted = packagesIn("package-lock.json");
  const present = packagesIn("node_modules/.package-lock.json");
  if (!wanted || !present) return false;
  return Object.entries(wanted).every(
    ([name, entry]) => name === "" || (entry?.optional && !present[name]) || present[name]?.version === entry?.version,
  );
}

/** The build's tools are dev dependencies, whatever NODE_ENV says. No package's install script is needed. */
export async function install() {
  if (isInstalled()) return;
  const script = process.env.npm_execpath;
  const npm = script?.endsWith("npm-cli.js") ? node(script) : ["npm"];
  const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
  const title = "Installing packages";
  await withProgress(title, () => run(title, [...npm, "ci", ...flags, "--no-update-notifier"], { quiet: true }));
}
