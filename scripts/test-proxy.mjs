import "./steps/require-node.mjs";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";
import { node, run } from "./steps/run.mjs";

await install();
await build();

const playwright = node("node_modules/@playwright/test/cli.js", "test", "--project=proxy");
await run("The test behind nginx", playwright, { env: { NODE_ENV: "test" } });
