import "./steps/require-node.mjs";
import { build, generate } from "./steps/build.mjs";

await (process.argv.includes("--generate-only") ? generate() : build());
