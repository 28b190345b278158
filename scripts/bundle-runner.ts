import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../server/platform/package-root";

/** Makes the runner one file, since that file is all that a runner may read. */
export async function bundleRunner(outfile: string = path.join(packageRoot, "dist", "runner.cjs")): Promise<void> {
  // Written aside and renamed, so that a runner which starts meanwhile never loads half a file.
  const draft = `${outfile}.${randomUUID()}.tmp`;
  await build({
    absWorkingDir: packageRoot,
    entryPoints: ["sandbox-runner/main.ts"],
    outfile: draft,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20.19",
    format: "cjs",
  });
  await fs.rename(draft, outfile);
}
