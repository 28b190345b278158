import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";

const root = path.resolve(import.meta.dirname, "..");
const TIMEOUT_MS = 180_000;

/** Runs one of the project's checks on a made-up project. */
function check(script: string, files: Record<string, string>) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "carrel-check-"));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  const tsconfig = JSON.stringify({ compilerOptions: { paths: { "@/*": [`${cwd}/*`] } } });
  for (const [name, text] of Object.entries({ "tsconfig.json": tsconfig, ...files })) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), text);
  }
  const args = [path.join(root, "node_modules/tsx/dist/cli.mjs"), "--tsconfig", path.join(root, "tsconfig.json")];
  return spawnSync(process.execPath, [...args, path.join(root, "scripts", script)], { cwd, encoding: "utf8" });
}

it("the folder check names each kind of breach, and nothing else", { timeout: TIMEOUT_MS }, () => {
  const { status, stdout } = check("check-folders.ts", {
    "app/typed.ts": `import type { Router } from "@/server/api/router";`,
    "app/valued.ts": `import { router } from "@/server/api/router";`,
    "components/deep.ts": `import type { Run } from "@/server/runs/run";`,
    "server/api/router.ts": `import "../runs/run"; import "../novel/idea";`,
    "server/novel/idea.ts": "",
    "server/runs/run.ts": "",
    "server/runs/run.test.ts": `import "@/test/host";`,
    "server/gate/up.ts": `import "../runs/run"; import "@/test/host";`,
    "server/gate/gate.ts": `import "./admit"; import "./dispatch";`,
    "server/gate/admit.ts": "",
    "server/gate/dispatch.ts": "",
    "server/main.ts": `import "./gate/gate"; import "./gate/admit"; import "@/server/gate/dispatch";`,
    "server/rooms/a.ts": `import "../datasets/a";`,
    "server/rooms/b.ts": "",
    "server/datasets/a.ts": "",
    "server/datasets/b.ts": `import "../rooms/b";`,
    "sandbox-runner/main.ts": `import "@/server/runs/run"; import "@/lib/data/a";`,
    "lib/data/a.ts": `import "./b";`,
    "lib/data/b.ts": `import "./a";`,
    "test/host.ts": "",
  });
  expect(stdout.trim().split("\n").sort()).toEqual([
    "file-cycle: lib/data/a.ts -> lib/data/b.ts",
    expect.stringMatching(/^folder-cycle: .*server\/datasets\/b\.ts -> server\/rooms\/b\.ts/),
    "goes-around-the-gate: server/main.ts -> server/gate/admit.ts",
    "goes-around-the-gate: server/main.ts -> server/gate/dispatch.ts",
    "imports-a-higher-floor: sandbox-runner/main.ts -> server/runs/run.ts",
    "imports-a-higher-floor: server/gate/up.ts -> server/runs/run.ts",
    "pages-import-more-than-the-router-type: app/valued.ts -> server/api/router.ts",
    "pages-import-the-server: components/deep.ts -> server/runs/run.ts",
    "product-imports-tooling: server/gate/up.ts -> test/host.ts",
    "server-folder-without-a-floor: server/api/router.ts -> server/novel/idea.ts",
  ]);
  expect(status).toBe(1);
});

it("the schema check fails on a model that has no migration, and prints its SQL", { timeout: TIMEOUT_MS }, () => {
  const schema = fs.readFileSync(path.join(root, "prisma/schema.prisma"), "utf8");
  const { status, stdout } = check("schema-diff.ts", {
    "prisma/schema.prisma": `${schema}\nmodel Drift {\n  id String @id\n}\n`,
  });
  expect(stdout).toContain(`CREATE TABLE "Drift"`);
  expect(status).toBe(1);
});

it("the lock file names no registry, so that any mirror serves it", () => {
  expect(fs.readFileSync(path.join(root, "package-lock.json"), "utf8")).not.toContain(`"resolved"`);
});
