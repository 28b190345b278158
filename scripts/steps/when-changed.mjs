import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { root } from "./run.mjs";

/**
 * @param {string} name A file or folder, from the project's root.
 * @returns {string[]}
 */
function filesIn(name) {
  const stats = fs.statSync(path.join(root, name), { throwIfNoEntry: false });
  if (!stats || /\.test\.tsx?$/.test(name)) return [];
  if (!stats.isDirectory()) return [name];
  const entries = fs.readdirSync(path.join(root, name)).sort();
  return entries.flatMap((entry) => filesIn(`${name}/${entry}`));
}

/** @param {string[]} inputs */
function hashOf(inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesIn)) {
    hash.update(`\0${file}\0`).update(fs.readFileSync(path.join(root, file)));
  }
  return hash.digest("hex");
}

/**
 * Does the work unless it last ran to its end on the same inputs, and its output is still there.
 *
 * @param {{ name: string, inputs: string[], output: string }} step
 * @param {() => Promise<void>} work
 */
export async function whenChanged({ name, inputs, output }, work) {
  const stamp = path.join(root, ".cache", "built", name);
  const hash = hashOf(["package-lock.json", "tsconfig.json", "scripts/steps/build.mjs", ...inputs]);
  const done = fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === hash;
  if (done && fs.existsSync(path.join(root, output))) return;
  fs.rmSync(stamp, { force: true });
  await work();
  fs.mkdirSync(path.dirname(stamp), { recursive: true });
  fs.writeFileSync(stamp, hash);
}
