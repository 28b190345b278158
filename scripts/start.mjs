import "./steps/require-node.mjs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "./steps/build.mjs";
import { install } from "./steps/install.mjs";
import { root } from "./steps/run.mjs";

// npm passes on a signal that it can catch. If it is killed outright, nobody is left to stop this process.
if (process.env.npm_lifecycle_event === "start") {
  const npm = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === npm) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 200).unref();
}

await install();
await build();

// The server runs in this very process, so that no go-between can lose a signal.
const carrel = path.join(root, "dist", "carrel.js");
process.argv.splice(1, 1, carrel, "serve");
await import(pathToFileURL(carrel).href);
