import "./steps/require-node.mjs";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";
import { node, run } from "./steps/run.mjs";

await install();
await build();

const env = { NODE_ENV: "test" };
const vitest = node("node_modules/vitest/vitest.mjs", "run", "--project=unit", "--project=db");
await run("The unit and database tests", vitest, { env });
await run("The browser tests", node("node_modules/@playwright/test/cli.js", "test", "--project=core"), { env });
