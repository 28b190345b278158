import "./steps/require-node.mjs";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";
import { node, run } from "./steps/run.mjs";

await install();
await build();

const [project = "features", ...more] = process.argv.slice(2);
const playwright = node("node_modules/@playwright/test/cli.js", "test", ...more, `--project=${project}`);
await run(`The browser tests (${project})`, playwright, { env: { NODE_ENV: "test" } });
