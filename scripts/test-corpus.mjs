import "./steps/require-node.mjs";
import fs from "node:fs";
import path from "node:path";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";
import { node, run } from "./steps/run.mjs";

const [folder, ...filters] = process.argv.slice(2);
const corpus = path.resolve(process.env.INIT_CWD ?? ".", folder ?? "");
if (!folder || !fs.statSync(corpus, { throwIfNoEntry: false })?.isDirectory()) {
  console.error("Name the corpus's folder: npm run test:corpus -- DIR");
  process.exit(2);
}

await install();
await build();

const env = { NODE_ENV: "test", CARREL_CORPUS: corpus };
const vitest = node("node_modules/vitest/vitest.mjs", "run", "--project=corpus", ...filters);
await run("The corpus tests", vitest, { env });
if (filters.length === 0)
  await run("The corpus in a browser", node("node_modules/@playwright/test/cli.js", "test"), { env });
