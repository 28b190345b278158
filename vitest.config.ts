import { availableParallelism } from "node:os";
import { defineConfig, type UserWorkspaceConfig } from "vitest/config";
import { WASM_BUDGET_FLAG } from "./cli/wasm-budget.ts";

const ignored = ["node_modules", ".next", "dist", "e2e"];
const globalSetup = "test/global-setup.ts";

function project(
  name: string,
  files: { include: string[]; exclude: string[]; globalSetup?: string },
): UserWorkspaceConfig {
  return {
    resolve: { alias: { "@": import.meta.dirname } },
    test: {
      name,
      ...files,
      // Loading Prisma, Biscuit and Cedar anew for each file is a third of the run. So a test undoes what it sets globally.
      isolate: false,
      // With the default young generation, a tenth of a database test is garbage collection.
      execArgv: [WASM_BUDGET_FLAG, "--max-semi-space-size=64"],
      unstubEnvs: true,
      restoreMocks: true,
      testTimeout: 60_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 30_000 } },
    },
  };
}

export default defineConfig({
  test: {
    // The default leaves a core free, which on a small machine is half of it. In a project, this would beat --maxWorkers.
    maxWorkers: Math.min(availableParallelism(), 4),
    projects: [
      project("unit", { include: ["**/*.test.ts"], exclude: [...ignored, "**/*.db.test.ts", "**/*.corpus.test.ts"] }),
      project("db", { include: ["**/*.db.test.ts"], exclude: ignored, globalSetup }),
      project("corpus", { include: ["**/*.corpus.test.ts"], exclude: ignored, globalSetup }),
    ],
  },
});
