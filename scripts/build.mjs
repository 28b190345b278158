import { build, generate } from "./steps/build.mjs";

await (process.argv.includes("--generate-only") ? generate() : build());
