/** Checks the imports of the project in the working directory against .dependency-cruiser.cjs, and for folder cycles. */
import { existsSync } from "node:fs";
import path from "node:path";
import { cruise } from "dependency-cruiser";
import extractOptions from "dependency-cruiser/config-utl/extract-depcruise-options";
import extractTsConfig from "dependency-cruiser/config-utl/extract-ts-config";
import { folderCycles } from "./folder-cycles";

const FOLDERS = ["app", "components", "cli", "server", "sandbox-runner", "lib"];

const options = await extractOptions(path.join(import.meta.dirname, "../.dependency-cruiser.cjs"));
const tsConfig = extractTsConfig("tsconfig.json");
const { output } = await cruise(FOLDERS.filter(existsSync), options, undefined, { tsConfig });
if (typeof output === "string" || output.modules.length === 0) throw new Error("No source files were read.");

const imports = output.modules
  .filter(({ source }) => FOLDERS.some((folder) => source.startsWith(`${folder}/`)) && !/\.test\.tsx?$/.test(source))
  .flatMap(({ source, dependencies }) => dependencies.map(({ resolved }) => ({ from: source, to: resolved })));
const problems = [
  ...output.summary.violations.map(({ rule, from, to }) => `${rule.name}: ${from} -> ${to}`),
  ...folderCycles(imports).map(
    (cycle) => `folder-cycle: ${cycle.map(({ from, to }) => `${from} -> ${to}`).join(", ")}`,
  ),
];
console.log(problems.length > 0 ? problems.join("\n") : `All ${imports.length} imports keep the folder order.`);
process.exitCode = problems.length > 0 ? 1 : 0;
