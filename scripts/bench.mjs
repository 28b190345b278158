import "./steps/require-node.mjs";
import { spawnSync } from "node:child_process";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";

await install();
await build();

const bench = ["--import", "tsx", "bench/main.ts", ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, bench, { stdio: "inherit" }).status ?? 1;
