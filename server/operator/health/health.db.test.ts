import { once } from "node:events";
import fs from "node:fs/promises";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { browserSignIns } from "@/test/browser-sign-in";
import { signInOperator } from "@/test/sign-in-operator";
import { addDataset } from "@/test/test-data";
import { TEST_SECRET, testHost } from "@/test/test-host";
import { readConfig } from "../../platform/config";
import { lockFolder } from "../../platform/folder-lock";
import { visitRoom } from "../../runs/sandboxes";
import type { Health } from "./check";
import { diagnose, doctor } from "./doctor";

const host = testHost();
const signIn = browserSignIns(host);
const { signal } = new AbortController();
let scratch: string;
let page: () => Promise<Health>;
beforeAll(async () => {
  scratch = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-doctor-"));
  const { api } = await signInOperator(host, signIn);
  page = () => api.health.read.query();
});
afterAll(() => fs.rm(scratch, { recursive: true }));

function run(change = {}) {
  const config = readConfig({ CARREL_HOME: path.join(scratch, "home"), PORT: "0", DATABASE_URL: host.databaseUrl });
  return diagnose({ ...config, secret: TEST_SECRET, ...change }, signal);
}

/** One check on one line: its status, summary, remedy and facts. */
function said({ checks }: Health, id: string) {
  const found = checks.find((check) => check.id === id);
  const facts = found?.facts.map(({ name, value }) => `${name}: ${String(value)}`);
  return found && [found.status, found.summary, found.remedy, ...facts].join(" | ");
}

async function whileBroken(breaking: string, mending: string) {
  await host.sql(breaking);
  return run().finally(() => host.sql(mending));
}

async function listener() {
  const server = net.createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as net.AddressInfo).port;
}

describe("while the server runs", () => {
  test("the page and the doctor agree, count live sandboxes, and name nothing of a workspace's", async () => {
    const workspace = await host.addWorkspace();
    const member = await workspace.addMember("Planted");
    await addDataset(member, "planted", "planted\n1\n");
    const { id: roomId } = await member.api.rooms.create.mutate({ title: "planted" });
    onTestFinished(visitRoom({ workspaceId: workspace.id, roomId }));
    const [shown, told] = [await page(), await run()];

    const verdicts = ({ checks }: Health) =>
      checks.filter(({ id }) => !["settings", "port", "database"].includes(id)).map(({ id, summary }) => [id, summary]);
    expect(verdicts(told)).toEqual(verdicts(shown));
    expect([shown.ok, told.ok]).toEqual([true, true]);
    for (const id of ["server", "migrations", "isolation", "secret", "workers", "jobs", "address", "node"]) {
      expect(said(shown, id)).toMatch(/^ok/);
    }
    expect(said(shown, "database")).toMatch(
      /outside \| Size: [\d.]+ MB \| Latency: [\d.]+ ms \| Connections: \d+ of 200/,
    );
    for (const { name, value } of shown.checks.flatMap(({ facts }) => facts)) {
      expect(String(value), name).not.toMatch(/^$|undefined|null|NaN/);
    }
    expect(said(told, "sandboxes")).toMatch(/Live: 1 of 16.*Does not stop: .*flaw in the operating system/);
    expect(JSON.stringify([shown, told])).not.toMatch(
      new RegExp(`planted|${roomId}|${workspace.slug}|${TEST_SECRET}`, "i"),
    );
  });

  test("a stuck and a failing job are told by kind, without their payload or error", async () => {
    await host.sql(
      `SELECT graphile_worker.add_job('lost', '{"a": "planted"}', run_at => now() - interval '3 hours');
       SELECT graphile_worker.add_job('flaky', run_at => now() + interval '1 hour');
       SELECT graphile_worker.add_job('spent', max_attempts => 1, run_at => now() - interval '9 hours');
       UPDATE graphile_worker._private_jobs SET attempts = 1, last_error = 'planted'
       WHERE id IN (SELECT id FROM graphile_worker.jobs WHERE task_identifier IN ('flaky', 'spent'))`,
    );
    const health = await page();
    await host.sql(`SELECT graphile_worker.complete_jobs(ARRAY(
      SELECT id FROM graphile_worker.jobs WHERE task_identifier IN ('lost', 'flaky', 'spent')))`);
    expect(health).toMatchObject({ ok: false, status: "problem" });
    expect(said(health, "jobs")).toMatch(/^problem.*waited 3 hours.*lost.*Failing: 1 \(flaky\).*week: 1 \(spent\)/);
    expect(JSON.stringify(health)).not.toContain("planted");
  });

  test("a table that lost its row-level security is a problem (P1)", async () => {
    const alter = (how: string) => `ALTER TABLE "Invite" ${how} ROW LEVEL SECURITY`;
    expect(said(await whileBroken(alter("DISABLE"), alter("ENABLE")), "isolation")).toMatch(
      /^problem.*1 table: Invite/,
    );
  });

  test("a wrong or missing secret is a problem, and none is made", async () => {
    expect(said(await run({ secret: "another" }), "secret")).toMatch(/^problem.*another secret.*CARREL_SECRET/);
    expect(said(await run({ secret: undefined }), "secret")).toMatch(/^problem.*missing/);
    expect(await fs.readdir(scratch)).toEqual([]);
  });
});

describe("with the server stopped", () => {
  beforeAll(async () => {
    await host.sql(
      `INSERT INTO "ServerProcess" SELECT 'killed', now() - interval '1 hour', report FROM "ServerProcess"`,
    );
    await host.stop();
    await host.sql("DELETE FROM graphile_worker._private_jobs");
  });

  test("the doctor says so, and tries the port and a sandbox itself", async () => {
    const health = await run();
    expect(health.ok).toBe(true);
    expect(said(health, "server")).toMatch(/^warning.*No server is running.*carrel serve/);
    expect(said(health, "workers")).toMatch(/^warning/);
    expect(said(health, "sandboxes")).toMatch(/Live: 0 \| Tier: \w+/);
    expect(said(health, "port")).toMatch(/^ok/);
    expect(said(await run({ port: await listener() }), "port")).toMatch(/^problem.*already in use.*set PORT/);
  });

  test("a server that reports without workers is a problem", async () => {
    const beat = (ago: string) => `UPDATE "ServerProcess" SET "beatAt" = now() - interval '${ago}'`;
    expect(said(await whileBroken(beat("-1 hour"), beat("1 hour")), "workers")).toMatch(/^problem.*Live pools: 0/);
  });

  test("a newer database and a changed migration are problems", async () => {
    const newer = await whileBroken(
      "INSERT INTO migrations.applied (version, name, md5) VALUES (999, 'future', 'x')",
      "DELETE FROM migrations.applied WHERE version = 999",
    );
    expect(said(newer, "migrations")).toMatch(/^problem.*newer release.*Upgrade.*Unknown: 999 future/);
    const flip = "UPDATE migrations.applied SET md5 = reverse(md5) WHERE version = 1";
    expect(said(await whileBroken(flip, flip), "migrations")).toMatch(/^problem.*Changed: 1 roles/);
  });

  test("bad settings are named without their value", async () => {
    const health = await doctor({ DATABASE_URL: "mysql://ann:hunter2@x" }, signal);
    expect(said(health, "settings")).toMatch(/^problem \| DATABASE_URL must be/);
    expect(JSON.stringify(health)).not.toContain("hunter2");
  });

  test("an unreachable database is a problem, told without its password", async () => {
    const health = await run({ databaseUrl: `postgres://ann:hunter2@127.0.0.1:${await listener()}/x` });
    expect(said(health, "database")).toMatch(/^problem.*cannot be opened.*Check that Postgres is running/);
    expect(JSON.stringify(health)).not.toContain("hunter2");
  });

  test("where there is no installation, none is made", async () => {
    expect(said(await run({ databaseUrl: undefined }), "installation")).toMatch(/^problem.*carrel serve/);
    expect(await fs.readdir(scratch)).toEqual([]);
    for (let runs = 0; runs < 2; runs++) {
      expect(said(await run({ databaseUrl: inject("postgresUrl") }), "installation")).toMatch(
        /^problem.*this database/,
      );
    }
  });

  test("a data folder that cannot be written to is a problem", async () => {
    const file = path.join(scratch, "file");
    await fs.writeFile(file, "");
    const health = await run({ home: path.join(file, "home"), databaseUrl: undefined });
    expect(said(health, "folder")).toMatch(/^problem.*a file is in its way.*CARREL_HOME/);
  });

  test("a server that holds the folder but uses another database is told of", async () => {
    const home = path.join(scratch, "held");
    const lock = await lockFolder(home, { stay: "server", database: "outside" });
    onTestFinished(() => lock.release());
    expect(said(await run({ home, databaseUrl: undefined }), "settings")).toMatch(/^problem.*same DATABASE_URL/);
    expect(said(await run({ home }), "server")).toMatch(/^problem.*does not report/);
  });

  test("pending migrations are left pending, and their missing tables are no further problem", async () => {
    await host.sql(
      `DELETE FROM migrations.applied WHERE version >= (SELECT version FROM migrations.applied WHERE name = 'server-processes');
       DROP TABLE "ServerProcess"`,
    );
    const health = await run();
    expect(said(health, "migrations")).toMatch(/^warning.*start Carrel again.*Pending: \d+ server-processes/);
    expect(health.ok).toBe(true);
    expect(await host.sql(`SELECT to_regclass('"ServerProcess"') AS found`)).toEqual([{ found: null }]);
  });
});
