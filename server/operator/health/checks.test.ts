import { expect, test } from "vitest";
import { version } from "@/package.json";
import { checkDatabase, checkIsolation } from "./check-database";
import { checkJobs, checkMail, checkWorkers } from "./check-jobs";
import { checkAddress, checkFolder, checkNode, checkSandboxes } from "./check-machine";
import { checkMigrations } from "./check-migrations";
import { checkMachines, checkServers } from "./check-servers";

const server = {
  ...{ hostname: "one", pid: 1, startedAt: new Date().toISOString(), version, node: "22.1.0", fixedMail: false },
  ...{ url: "https://carrel.example", host: "0.0.0.0", port: 3000, folder: { path: "/data", freeBytes: 5e10 } },
  tier: { name: "bubblewrap", doesNotStop: ["A flaw"] },
  sandboxes: { live: 2, max: 16, warm: 1, queued: 0, failing: false },
};
const healthyDatabase = {
  ...{ isEmbedded: true, version: "18.1", encoding: "UTF8", bytes: 1e7, latencyMs: 1 },
  ...{ connections: 20, maxConnections: 100, isDurable: true, isStandby: false },
};
const idle = { kind: "request.mail", due: 0, oldestSeconds: 0, running: 0, failing: 0, givenUp: 0 };
const steps = (...versions: number[]) => versions.map((at) => ({ version: at, name: "step", md5: "a" }));

const checks = {
  database: (change) => checkDatabase({ ...healthyDatabase, ...change }),
  isolation: (change) => checkIsolation({ bypasses: false, isMember: true, secured: 9, open: [], ...change }),
  migrations: (applied) => checkMigrations(steps(1, 2), applied),
  workers: ([pools, isServing]) => checkWorkers(pools, isServing),
  jobs: (change) => checkJobs([{ ...idle, ...change }], true),
  mail: ({ source, ...change }) => checkMail(source, [{ ...idle, ...change }]),
  folder: (folder) => checkFolder({ folder: { path: "/data", ...folder } }),
  node: (node) => checkNode({ node }),
  address: ([url, host]) => checkAddress({ url, host, port: 3000 }),
  tier: (name) => checkSandboxes({ tier: { name, doesNotStop: [] } }),
  sandboxes: (change) => checkSandboxes({ ...server, sandboxes: { ...server.sandboxes, ...change } }),
  server: (versions) => checkServers(versions.map((each) => ({ ...server, version: each }))),
};

test.each([
  ["database", {}, "ok", /embedded Postgres 18.1/],
  ["database", { version: "14.9" }, "problem", /15 or later/],
  ["database", { encoding: "LATIN1" }, "problem", /UTF8/],
  ["database", { isStandby: true }, "problem", /primary/],
  ["database", { connections: 80 }, "warning", /max_connections/],
  ["database", { isDurable: false }, "warning", /fsync = on/],
  ["database", { latencyMs: 120 }, "warning", /120 ms/],
  ["isolation", {}, "ok", /apart/],
  ["isolation", { bypasses: true }, "problem", /NOBYPASSRLS/],
  ["isolation", { isMember: false }, "problem", /grant the role/],
  ["migrations", steps(1, 2), "ok", /up to date/],
  ["migrations", steps(1), "warning", /1 migration behind/],
  ["migrations", steps(2), "problem", /skipped/],
  ["workers", [5, true], "ok", /taking jobs/],
  ["workers", [0, true], "problem", /restart/],
  ["workers", [0, false], "warning", /carrel serve/],
  ["jobs", { due: 40, oldestSeconds: 5 }, "ok", /as they fall due/],
  ["jobs", { due: 1, oldestSeconds: 180 }, "warning", /3 minutes/],
  ["jobs", { due: 1, oldestSeconds: 601 }, "problem", /stuck/],
  ["jobs", { givenUp: 2 }, "warning", /2 jobs failed/],
  ["mail", { source: "stored" }, "ok", /is set/],
  ["mail", { source: "stored", kind: "run.execute", failing: 3 }, "ok", /is set/],
  ["mail", { source: "environment", failing: 3 }, "warning", /3 emails.*test message/],
  ["mail", {}, "warning", /No mail server/],
  ["folder", { freeBytes: 3e9 }, "ok", /has space/],
  ["folder", { freeBytes: 1e9 }, "warning", /running out/],
  ["folder", { freeBytes: 1e8 }, "problem", /full/],
  ["folder", { failure: "its disk is read-only" }, "problem", /read-only.*CARREL_HOME/],
  ["node", "20.19.0", "ok", /supported/],
  ["node", "100.0.0", "ok", /supported/],
  ["node", "20.9.0", "problem", /20.19 or later/],
  ["address", ["https://carrel.example", "0.0.0.0"], "ok", /HTTPS/],
  ["address", ["http://[::1]:3000", "::1"], "ok", /Only this machine/],
  ["address", ["http://carrel.example", "127.0.0.1"], "warning", /unencrypted/],
  ["address", ["http://localhost:3000", "0.0.0.0"], "warning", /CARREL_URL/],
  ["tier", "bubblewrap", "ok", /strongest/],
  ["tier", "unshare", "warning", /install the bubblewrap/],
  ["tier", "permission", "warning", /install the bubblewrap/],
  ["sandboxes", { live: 16 }, "ok", /bubblewrap/],
  ["sandboxes", { live: 16, queued: 2 }, "warning", /2 runs waiting/],
  ["sandboxes", { failing: true }, "problem", /keep ending/],
  ["server", [version, version], "ok", /2 servers/],
  ["server", [version, "0.0.1"], "warning", /0.0.1/],
  ["server", [], "warning", /carrel serve/],
])("the check of %s with %j finds: %s", (name, given, status, words) => {
  const found = checks[name](given);
  expect([found.status, found.remedy === null]).toEqual([status, status === "ok"]);
  expect(`${found.summary} ${found.remedy}`).toMatch(words);
});

test("of several servers, the worst is named and all give their facts", () => {
  const full = { ...server, hostname: "two", folder: { path: "/data", freeBytes: 1e6 } };
  expect(checkMachines([server, full]).find(({ id }) => id === "folder")).toMatchObject({
    status: "problem",
    summary: expect.stringMatching(/^two:3000: /),
    facts: expect.arrayContaining([
      { name: "Free (one:3000)", value: "50 GB" },
      { name: "Free (two:3000)", value: "1 MB" },
    ]),
  });
});
