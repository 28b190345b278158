/**
 * Installs Carrel in an empty folder and does the main job through the installed `carrel` command.
 * It installs what `npm pack` makes, or with --git the last commit, from a local git URL.
 */
import { execFileSync } from "node:child_process";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../server/platform/package-root";
import { checkInstalled } from "./installed-main-job";

function npm(cwd: string, ...args: string[]): string {
  console.log(`npm ${args.join(" ")}`);
  // Under `npm run`, these would point the inner npm back at this project.
  const outer = /^npm_(package_|lifecycle_|config_local_prefix)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  return execFileSync("npm", [...args, "--loglevel=error", "--no-audit", "--no-fund", "--no-update-notifier"], {
    cwd,
    env: { ...env, NODE_ENV: process.env.NODE_ENV },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
}

function pack(into: string): string {
  return path.join(into, npm(packageRoot, "pack", `--pack-destination=${into}`).trim().split("\n").at(-1) ?? "");
}

const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-package-"));
try {
  const source = process.argv.includes("--git") ? `git+${pathToFileURL(packageRoot).href}` : pack(scratch);
  const folder = path.join(scratch, "an empty folder (1)");
  await fs.mkdir(folder);
  npm(folder, "install", "--prefix=.", "--prefer-offline", source);
  await checkInstalled(folder);
  console.log("The installed package does the main job.");
} finally {
  await fs.rm(scratch, { recursive: true, force: true });
}
