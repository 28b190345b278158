import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installedPostgres } from "./installed-postgres";

test("the first whole Postgres 18 on PATH is chosen, and no other version or relative folder", async () => {
  const root = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-programs-"));
  onTestFinished(() => fs.rm(root, { recursive: true }));
  await fs.chmod(root, 0o755);
  async function folder(name: string, says: string, programs = ["postgres", "initdb"]) {
    const bin = path.join(root, name);
    await fs.mkdir(bin);
    await fs.chmod(bin, 0o755);
    for (const program of programs) {
      await fs.writeFile(path.join(bin, program), `#!/bin/sh\necho "postgres (PostgreSQL) ${says}"\n`);
      await fs.chmod(path.join(bin, program), 0o755);
    }
    return bin;
  }
  const unfit = [
    await folder("old", "15.18"),
    await folder("beta", "18beta1"),
    await folder("partial", "18.6", ["postgres"]),
    path.relative(".", await folder("relative", "18.6")),
    path.join(root, "missing"),
  ];
  const fit = await folder("fit", "18.6 (Debian 18.6-1)");
  expect(installedPostgres([...unfit, fit, await folder("later", "18.7")].join(path.delimiter))).toBe(fit);
});
