import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const ignored = ["node_modules", ".next", "dist", "e2e"];

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // The default leaves a core free, which on a small machine is half of it.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Loading Prisma, Biscuit and Cedar anew for each file is a third of the run. So a test undoes what it sets globally.
    isolate: false,
    unstubEnvs: true,
    restoreMocks: true,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["**/*.test.ts"],
          exclude: [...ignored, "**/*.db.test.ts", "**/*.corpus.test.ts"],
        },
      },
      {
        extends: true,
        test: { name: "db", include: ["**/*.db.test.ts"], exclude: ignored, globalSetup: "test/global-setup.ts" },
      },
      {
        extends: true,
        test: {
          name: "corpus",
          include: ["**/*.corpus.test.ts"],
          exclude: ignored,
          globalSetup: "test/global-setup.ts",
        },
      },
    ],
  },
});
