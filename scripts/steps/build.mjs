import { withProgress } from "./progress.mjs";
import { node, run } from "./run.mjs";
import { whenChanged } from "./when-changed.mjs";

/** @typedef {{ name: string, title: string, inputs: string[], output: string, command: string[] }} Step */

/** @type {Step[]} */
const generating = [
  {
    name: "prisma",
    title: "Generating the database client",
    inputs: ["prisma/schema.prisma", "prisma.config.ts"],
    output: "server/platform/generated/client.ts",
    command: node("node_modules/prisma/build/index.js", "generate", "--no-hints"),
  },
  {
    name: "biscuit",
    title: "Generating the signing code",
    inputs: ["scripts/generate-biscuit.ts"],
    output: "lib/tokens/generated/biscuit.wasm",
    command: node("--import=tsx", "scripts/generate-biscuit.ts"),
  },
];

/** @type {Step[]} */
const bundling = [
  {
    name: "server",
    title: "Building the server",
    inputs: ["cli", "server", "sandbox-runner", "lib", "scripts/bundle.ts", "scripts/bundle-runner.ts", "package.json"],
    output: "dist/carrel.js",
    command: node("--import=tsx", "scripts/bundle.ts"),
  },
  {
    name: "pages",
    title: "Building the pages",
    inputs: [
      "app",
      "components",
      "lib",
      "public",
      "next.config.mjs",
      "postcss.config.mjs",
      "scripts/replace-loader.mjs",
    ],
    output: ".next/BUILD_ID",
    command: node("node_modules/next/dist/bin/next", "build"),
  },
];

/** @param {Step[]} steps */
async function take(steps) {
  for (const step of steps) {
    const work = () => run(step.title, step.command, { env: { NODE_ENV: "production" }, quiet: true });
    await whenChanged(step, () => withProgress(step.title, work));
  }
}

/** Writes the source files that are not in git. Type checks and tests need them. */
export async function generate() {
  await take(generating);
}

export async function build() {
  await take([...generating, ...bundling]);
}
