import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { callsThenEchoes, mockProvider } from "../test/mock-provider";
import { BONUSES, PAYROLL } from "../test/payroll";
import type { Carrel } from "./support/carrel";
import { test, WITH_MOCKS } from "./support/fixtures";

const KEY = { CARREL_PASSPHRASE: "lantern quiet orchard" };
const AVERAGE = { from: "payroll", select: ["department", { fn: "avg", field: "bonus" }], groupBy: ["department"] };

async function withPayroll(carrel: Carrel) {
  const owner = await carrel.addUserByCommand("fiona@acme.example", "acme", true);
  const file = path.join(carrel.scratch, "pay roll.csv");
  await fs.writeFile(file, PAYROLL);
  expect(
    await carrel.json(["dataset", "add", file, "--name", "payroll", "--lock", "salary"], owner, KEY),
  ).toMatchObject({ rowCount: 5, warnings: [] });
  return { owner, file };
}

test.use({ carrelOptions: WITH_MOCKS });

test("data and access from the command line", async ({ carrel }) => {
  const { owner, file } = await withPayroll(carrel);
  const eli = await carrel.addUser("eli@acme.example", "acme");
  const failure = async (args: string[], user = owner, env = KEY) => {
    const { status, stdout } = await carrel.run([...args, "--json"], user, env);
    return [status, JSON.parse(stdout).error.code];
  };
  const query = ["query", JSON.stringify(AVERAGE)];
  const grant = ["grant", "add", "payroll", "--to", eli.email, "--fields", "department, bonus"];

  expect((await carrel.json(["dataset", "preview", file, "--all"])).rows[4]).toEqual([
    "Ed",
    "Support",
    1,
    9539895,
    5530007,
  ]);
  expect(await failure(query, eli)).toEqual([1, "access_denied"]);
  expect(await failure(query, { ...eli, apiKey: "carrel_wrong" })).toEqual([1, "unauthenticated"]);
  expect(await failure(grant, owner, { CARREL_PASSPHRASE: "not the passphrase" })).toEqual([1, "wrong_passphrase"]);
  expect(await failure(grant, eli)).toEqual([1, "forbidden"]);
  expect(await failure([...grant, "--where", "level!=3"])).toEqual([2, "usage"]);

  const where = ["--where", "department=Sales", "--where", "department=Support"];
  const { id } = await carrel.json([...grant, ...where, "--ttl", "1h"], owner, KEY);
  expect(await carrel.json(query, eli)).toMatchObject({
    rows: [
      ["Sales", 6420003],
      ["Support", 5530007],
    ],
    withheld: [],
    rowsLimited: true,
  });
  const csv = "\uFEFFdepartment,bonus\r\nSales,6420001\r\nSales,6420005\r\nSupport,5530007\r\n";
  expect(await carrel.run(["dataset", "export", "payroll"], eli)).toMatchObject({
    status: 0,
    stdout: csv,
    stderr: 'Withheld: "name", "level" and "salary".\nYour grants reach only some of the rows.\n',
  });
  const out = path.join(carrel.scratch, "out.csv");
  expect(await carrel.json(["dataset", "export", "payroll", "--out", out], eli)).toMatchObject({ rowCount: 3 });
  expect(await fs.readFile(out, "utf8")).toBe(csv);
  await carrel.json(["grant", "revoke", id], owner);

  // Without a passphrase, so both come before it is asked for.
  expect((await carrel.run([...grant, "--where", "department=Salse"], owner)).stderr).toContain(
    "no row is in this scope",
  );
  expect((await carrel.run([...grant, "--where", "level=3"], owner)).stderr).toContain("--fields must include it");

  // The owner cannot open this room, so the question stays out of the request.
  const room = await carrel.json(["room", "create", "Private plans"], eli);
  const run = await carrel.json(
    ["ask", "Private plans", "@analyst average bonus by department", "--reason", "Budget"],
    eli,
  );
  expect(await carrel.json(["request", "list"], owner)).toMatchObject([
    { id: run.requestId, dataset: "payroll", fields: ["department", "bonus"], status: "pending", reason: "Budget" },
  ]);
  const recovery = path.join(carrel.scratch, "recovery.txt");
  await carrel.json(["owner-key", "recovery", recovery], owner, KEY);
  await carrel.json(["owner-key", "passphrase", "--recovery", recovery], owner, {
    CARREL_NEW_PASSPHRASE: "a newer one",
  });
  await carrel.json(["request", "approve", run.requestId, "--where", "level>=5"], owner, {
    CARREL_PASSPHRASE: "a newer one",
  });
  expect(await carrel.json(["run", "wait", run.runId], eli)).toMatchObject({
    status: "succeeded",
    table: { rows: [["Engineering", 7310002]] },
  });
  expect(await failure(["room", "export", room.url])).toEqual([1, "not_found"]);

  const journal = path.join(carrel.scratch, "journal.jsonl");
  const { stdout: lines } = await carrel.run(["journal", "export"], owner);
  expect(lines).not.toMatch(/Budget|Sales/);
  await fs.writeFile(journal, lines);
  expect(await carrel.json(["journal", "verify", journal])).toMatchObject({
    ok: true,
    entries: lines.trim().split("\n").length,
  });
  await fs.writeFile(journal, lines.replace('"grant.revoked"', '"grant.renewed"'));
  const { status, stdout } = await carrel.run(["journal", "verify", journal, "--json"]);
  const firstBad = lines.split("\n").findIndex((line) => line.includes('"grant.revoked"')) + 1;
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, firstBad }]);
});

test("a run that a kill cut short goes on from its stored steps (P9)", async ({ carrel }) => {
  let stalled = false;
  const provider = await mockProvider(async (turn) => {
    if (turn.results.length === 1 && !stalled) {
      stalled = true;
      await turn.closed;
    }
    return callsThenEchoes(["query", AVERAGE])(turn);
  });
  try {
    const { owner } = await withPayroll(carrel);
    const model = ["model", "add", "mock", "--kind", "openai-compatible", "--model", "m1", "--url", provider.url];
    await carrel.json([...model, "--key-env", "MOCK_KEY"], owner, { MOCK_KEY: "sk-mock" });
    await carrel.json(["agent", "add", "helper", "--model", "mock"], owner);
    await carrel.json(["dataset", "allow", "payroll", "model:mock"], owner);
    const room = await carrel.json(["room", "create", "Plans"], owner);
    const { runId } = await carrel.json(["ask", room.id, "Bonuses?", "--agent", "helper", "--no-wait"], owner);
    await expect.poll(() => stalled).toBe(true);

    await carrel.kill();
    await carrel.start();
    expect(await carrel.json(["run", "wait", runId], owner)).toMatchObject({
      status: "succeeded",
      answer: expect.stringMatching(BONUSES),
    });
    expect(provider.keys).toEqual(Array(3).fill("Bearer sk-mock"));
    const { stdout: journal } = await carrel.run(["journal", "export"], owner);
    expect(journal.match(/"query\.allowed"/g)).toHaveLength(1);
  } finally {
    await provider.close();
  }
});
