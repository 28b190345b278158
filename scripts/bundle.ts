import fs from "node:fs/promises";
import path from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../server/platform/package-root";
import { bundleRunner } from "./bundle-runner";

const dist = path.join(packageRoot, "dist");
await fs.rm(path.join(dist, "chunks"), { recursive: true, force: true });
// Split at each dynamic import, so that a client command does not load the server.
await build({
  absWorkingDir: packageRoot,
  entryPoints: { carrel: "cli/main.ts" },
  outdir: dist,
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  target: "node20.19",
  format: "esm",
});
await fs.chmod(path.join(dist, "carrel.js"), 0o755);
await bundleRunner();
