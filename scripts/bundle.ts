import fs from "node:fs/promises";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { packageRoot } from "../server/platform/package-root";
import { bundleMarkdownWorker, bundleRunner } from "./bundle-runner";

/**
 * What every command loads: many small files, which take longer to find than to run. Each is plain JavaScript that
 * works beside a second copy. `await import()` of an inlined CommonJS package, such as undici, gives only `default`.
 */
const INLINED = /^(@noble\/[^/]+|@trpc\/[^/]+|canonicalize|commander|undici|zod)(\/|$)/;

const leaveOtherPackagesOut: Plugin = {
  name: "leave-other-packages-out",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path: name, importer, kind }) => {
      const isOwn = kind === "entry-point" || name.startsWith("@/");
      // What an inlined package imports comes with it, since it may not be reachable from `dist`.
      const isForPackage = path.relative(packageRoot, importer).split(path.sep).includes("node_modules");
      return isOwn || isForPackage || INLINED.test(name) ? undefined : { external: true };
    });
  },
};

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
  plugins: [leaveOtherPackagesOut],
  // Inlined CommonJS requires Node's own modules.
  banner: { js: `const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);` },
  platform: "node",
  target: "node20.19",
  format: "esm",
});
await fs.chmod(path.join(dist, "carrel.js"), 0o755);
await Promise.all([bundleRunner(), bundleMarkdownWorker()]);
