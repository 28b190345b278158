import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { lockFolder } from "./folder-lock";

it.each(["short", "long".repeat(50)])("gives a folder to exactly one of many at once (%#)", async (name) => {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-lock-"));
  onTestFinished(() => fs.rm(scratch, { recursive: true }));
  const home = path.join(scratch, name);

  const outcomes = await Promise.all(Array.from({ length: 8 }, () => lockFolder(home, { stay: "server" })));
  const locks = outcomes.filter((outcome) => "release" in outcome);
  expect(locks).toHaveLength(1);

  locks[0].announce({ stay: "server", database: 5432 });
  expect(await lockFolder(home, { stay: "brief" })).toEqual({ stay: "server", database: 5432, pid: process.pid });

  await locks[0].release();
  const next = await lockFolder(home, { stay: "brief" });
  expect(next).toHaveProperty("release");
  await next.release();
});
