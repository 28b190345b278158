import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../server/platform/package-root";

async function bundleAlone(entry: string, outfile: string): Promise<void> {
  // Written aside and renamed, so that whatever starts meanwhile never loads half a file.
  const draft = `${outfile}.${randomUUID()}.tmp`;
  await build({
    absWorkingDir: packageRoot,
    entryPoints: [entry],
    outfile: draft,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20.19",
    format: "cjs",
  });
  await fs.rename(draft, outfile);
}

/** Makes the runner one file, since that file is all that a runner may read. */
export function bundleRunner(outfile: string = path.join(packageRoot, "dist", "runner.cjs")): Promise<void> {
  return bundleAlone("sandbox-runner/main.ts", outfile);
}

/** A thread starts for each large text, and one file loads far sooner than its packages would. */
export function bundleMarkdownWorker(): Promise<void> {
  return bundleAlone("server/rooms/markdown/worker.ts", path.join(packageRoot, "dist", "markdown-worker.cjs"));
}
