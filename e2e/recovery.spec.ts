import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect } from "@playwright/test";
import type { Carrel, User } from "./support/carrel";
import { isListening, listFolder, pidFile, postgresOf } from "./support/data-folder";
import { test } from "./support/fixtures";

async function expectServes(carrel: Carrel, user: User) {
  const headers = { authorization: `Bearer ${user.apiKey}` };
  expect(await (await fetch(`${carrel.url}/api/trpc/members.list`, { headers })).text()).toContain(user.email);
}

test("a start after kill -9 recovers, and loses nothing (P9)", async ({ install }) => {
  const carrel = await install();
  const inPostgresFolder = () => listFolder(carrel.home, "postgres").join(" ");
  // Open to the database's user, so that the programs are kept in the data folder.
  fs.chmodSync(carrel.scratch, 0o755);

  await test.step("in the first initdb, beside a half-made copy and an older release's programs", async () => {
    const first = carrel.launch(["serve"]);
    await expect.poll(inPostgresFolder, { intervals: [10] }).toContain("draft-");
    first.child.kill("SIGKILL");
    await first.ended;
    for (const name of ["programs-draft/bin", "programs-17.0.0/bin"]) {
      fs.mkdirSync(path.join(carrel.home, "postgres", name), { recursive: true });
    }
    await carrel.start();
    expect(inPostgresFolder()).not.toMatch(/programs-(draft|17)/);
  });
  const ann = await carrel.addUserByCommand("ann@example.com", "acme");

  await test.step("of the server, whose Postgres lives on", async () => {
    const orphan = postgresOf(carrel.home);
    await carrel.kill();
    expect(await isListening(orphan.port)).toBe(true);
    await carrel.start();
    expect(postgresOf(carrel.home).pid).not.toBe(orphan.pid);
    await expectServes(carrel, ann);
  });

  await test.step("of both, when another process has come to hold Postgres's id", async () => {
    const bob = await carrel.addUserByCommand("bob@example.com", "acme");
    await carrel.kill();
    process.kill(postgresOf(carrel.home).pid, "SIGKILL");
    const account = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
    const bystander = spawn("cat", { ...account, cwd: "/" });
    try {
      const recorded = fs.readFileSync(pidFile(carrel.home), "utf8");
      fs.writeFileSync(pidFile(carrel.home), recorded.replace(/^\d+/, String(bystander.pid)));
      await carrel.start();
      await expectServes(carrel, bob);
      expect([bystander.exitCode, bystander.signalCode]).toEqual([null, null]);
    } finally {
      bystander.kill();
    }
  });

  await test.step("of Postgres alone, which ends the server with the reason", async () => {
    process.kill(postgresOf(carrel.home).pid, "SIGKILL");
    await expect.poll(carrel.output).toContain("The database stopped");
    await carrel.stop();
    await carrel.start();
    await expectServes(carrel, ann);
  });
});

test("user add needs no server, even three at once on an empty data folder", async ({ install }) => {
  const carrel = await install();
  const users = await Promise.all(
    ["ann", "bob", "cy"].map((name) => carrel.addUserByCommand(`${name}@example.com`, "acme")),
  );
  expect(fs.existsSync(pidFile(carrel.home))).toBe(false);

  const otherSecret = await carrel.run(["serve"], undefined, { CARREL_SECRET: "x".repeat(32) });
  expect(otherSecret).toMatchObject({ status: 1, stderr: expect.stringContaining("another secret") });
  expect(fs.existsSync(pidFile(carrel.home))).toBe(false);

  await carrel.start();
  for (const user of users) await expectServes(carrel, user);
});
