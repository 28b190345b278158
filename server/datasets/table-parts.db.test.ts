import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { addDataset } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { prepare, update } from "../../test/test-update";
import { inWorkspaceRaw } from "../platform/database";
import { exportDataset } from "./export-dataset";
import { dropUnlessPublished, loadTable } from "./load-table";

const host = testHost();
const newOwner = async () => (await host.addWorkspace()).addMember("Fiona");
const relations = async (prefix = "") =>
  (
    await host.sql(
      `SELECT relname FROM pg_class
       WHERE relnamespace = 'datasets'::regnamespace AND relkind IN ('r', 'v') AND starts_with(relname, $1) ORDER BY 1`,
      [prefix],
    )
  ).map(({ relname }) => relname);
const tableOf = async ({ id }) =>
  (await host.sql(`SELECT "tableName" FROM "Dataset" WHERE id = $1`, [id]))[0].tableName;

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const NAMES = times(1000, (at) => `c${at}`);
const csv = (names, rows) => [names, ...rows].map((row) => `${row.join()}\n`).join("");
/** Differs from cell to cell, and does not compress. */
const word = (row, at, length) =>
  `w${row}${createHash("shake256", { outputLength: length }).update(`${row} ${at}`).digest("base64url")}`.slice(
    0,
    length,
  );
const words = (row, length = 14) => times(1000, (at) => word(row, at, length));
const textFields = NAMES.map((name, at) => ({ id: `f${at + 1}`, name, type: "text" as const, locked: false }));

test("a thousand fields of text, of any length, are queried, joined, exported and deleted", async () => {
  const owner = await newOwner();
  // 23 letters are the most that Postgres will not move out of a row.
  const rows = [words(0, 14), words(1, 23), words(2, 300)];
  const dataset = await addDataset(owner, "wide", csv(NAMES, rows));
  const { query } = owner.api.datasets.query;
  const sorted = await query({ from: "wide", orderBy: [{ field: "c999", desc: true }] });
  expect(sorted.rows).toEqual(rows.toReversed());

  const joined = await query({
    from: "wide",
    join: [{ dataset: "wide", as: "again", on: [{ left: "c500", right: "c500" }] }],
    select: NAMES.map((name, at) => `${at % 2 ? "again" : "wide"}.${name}`),
    where: [{ field: "again.c998", op: "!=", value: rows[1][998] }],
    orderBy: [{ field: "wide.c700" }],
  });
  expect(joined.rows).toEqual([rows[0], rows[2]]);

  const exported = await owner.act(async () => {
    let text = "";
    for await (const chunk of (await exportDataset({ from: "wide" })).chunks) text += chunk;
    return text;
  });
  expect(exported).toBe(`\uFEFF${csv(NAMES, rows).replaceAll("\n", "\r\n")}`);

  const tableName = await tableOf(dataset);
  await owner.api.datasets.delete.mutate({ datasetId: dataset.id });
  expect(await relations(tableName)).toEqual([]);
});

test("a wide dataset keeps to its grants, and its view and parts show no row to another workspace (P1, P5)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, reader, stranger] = [
    await workspace.addMember("Fi"),
    await workspace.addMember("Eli"),
    await newOwner(),
  ];
  const rows = [words(0), words(1)];
  const dataset = await addDataset(owner, "wide", csv(NAMES, rows));
  await dataset.grant(reader, ["c1", "c999"], { c999: [rows[1][999]] });
  expect((await reader.api.datasets.query.query({ from: "wide" })).rows).toEqual([[rows[1][1], rows[1][999]]]);

  const names = await relations(await tableOf(dataset));
  expect(names).toHaveLength(5);
  for (const name of names) {
    const rowsSeenBy = async (member) =>
      (await member.act(() => inWorkspaceRaw((client) => client.query(`TABLE datasets.${name}`)))).rowCount;
    expect([await rowsSeenBy(owner), await rowsSeenBy(stranger)]).toEqual([2, 0]);
  }
});

test("a thousand whole numbers stay in one table, and every type fits among text", async () => {
  const owner = await newOwner();
  const numbers = await addDataset(owner, "numbers", csv(NAMES, [times(1000, (at) => at + 5000)]));
  expect(await relations(await tableOf(numbers))).toHaveLength(1);

  const long = `${"1234567890".repeat(6)}.5`;
  const kinds = [true, word(0, 0, 23), 12345, long, "2025-03-31", 1234567890.123, "2025-03-31T09:30:00.000Z"];
  const row = times(1000, (at) => kinds[at % kinds.length]);
  await addDataset(owner, "mixed", csv(NAMES, [row]));
  expect((await owner.api.datasets.query.query({ from: "mixed" })).rows).toEqual([row]);
});

test("appending and replacing take a dataset from one table to several and back", async () => {
  const owner = await newOwner();
  const read = async () => (await owner.api.datasets.query.query({ from: "t" })).rows;
  const only = (cells) => times(1000, (at) => cells[at] ?? null);
  const dataset = await addDataset(owner, "t", "c0,c1\nAnn,Bo\n");
  await update(owner, dataset, "append", csv(NAMES, [words(0)]));
  await update(owner, dataset, "append", "c999,c2\nback\\slash,Cy\n");
  expect(await read()).toEqual([only(["Ann", "Bo"]), words(0), only({ 2: "Cy", 999: "back\\slash" })]);

  const before = await relations();
  const { input } = await prepare(owner, dataset, "replace", csv(NAMES.toReversed(), [words(1)]));
  const grant = { ...input.grant, token: dataset.sign(owner, ["c0"]).token };
  await expect(owner.api.datasets.update.mutate({ ...input, grant })).rejects.toEqual(refusal("invalid_token"));
  expect(await relations()).toEqual(before);
  await owner.api.datasets.update.mutate(input);
  expect(await read()).toEqual([words(1)]);

  const retired = await tableOf(dataset);
  await update(owner, dataset, "replace", "c5\nDi\n");
  expect(await read()).toEqual([["Di"]]);
  await owner.act(() => dropUnlessPublished(retired));
  expect(await relations(retired)).toEqual([]);
});

test("parts that are loaded in several turns keep their rows together, and a cancelled load leaves none", async () => {
  const owner = await newOwner();
  const stop = new AbortController();
  async function* batches(cancelAt?: number) {
    for (let row = 1; row <= 4; row++) {
      if (row === cancelAt) stop.abort();
      yield [[`${row}`, ...Array(998).fill(null), `${row}`.repeat(6_000_000)]];
    }
  }
  const { tableName, rowCount } = await owner.act(() => loadTable(textFields, batches(), {}));
  const read = `SELECT row_number || f1 || right(f1000, 1) AS cells FROM datasets.${tableName} ORDER BY 1`;
  const { rows } = await owner.act(() => inWorkspaceRaw((client) => client.query(read)));
  expect([rowCount, ...rows.map(({ cells }) => cells)]).toEqual([4, "111", "222", "333", "444"]);

  const before = await relations();
  await expect(owner.act(() => loadTable(textFields, batches(4), { signal: stop.signal }))).rejects.toThrow(/abort/);
  expect(await relations()).toEqual(before);
});
