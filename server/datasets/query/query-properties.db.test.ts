import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { datasetsOf, querySchema } from "../../../lib/data/query";
import { covers } from "../../../lib/labels/label";
import * as random from "../../../test/query-arbitraries";
import { answer, asModel, HIDDEN, viewRow } from "../../../test/query-model";
import { testHost, type TestMember } from "../../../test/test-host";
import { tableSql } from "../dataset-table";
import { loadTable } from "../load-table";
import { executePlan } from "./execute-plan";
import { planQuery } from "./plan-query";
import { resolveQuery } from "./resolve-query";

const host = testHost();
const WORLDS = 12;
const QUERIES_EACH = 60;

let member: TestMember;
beforeAll(async () => {
  member = await (await host.addWorkspace()).addMember("Ada");
});

async function load(name: string, rows) {
  const fields = Object.entries(random.SCHEMAS[name]).map(([id, type]) => ({ id, name: id, type, locked: false }));
  async function* batches() {
    yield rows.map((row) => fields.map(({ id }) => (row[id] === null ? null : String(row[id]))));
  }
  return { id: name, name, fields, ...(await member.act(() => loadTable(fields, batches(), {}))) };
}

const loadAll = async (tables) => ({
  staff: await load("staff", tables.staff),
  teams: await load("teams", tables.teams),
});

/** The planner, the labels and the SQL, on real tables. All that a reader is given, errors included. */
async function run(datasets, grants, given) {
  const query = querySchema.parse(given);
  const readers = datasetsOf(query).map((name) => ({
    dataset: datasets[name],
    grants: grants.filter(({ datasetId }) => datasetId === name),
  }));
  const planned = planQuery(
    readers,
    resolveQuery(
      readers.map(({ dataset }) => dataset),
      query,
    ),
  );
  if (!planned.allowed) return "denied";
  const result = await member.act(() => executePlan(planned.plan)).catch((error) => error.message);
  return { result, label: planned.plan.label };
}

/** Other tables that look exactly the same to the holder of these grants. Even rows that they cannot know of come and go. */
function lookalike(tables, grants, seed: number) {
  const change = (name) => {
    const spare = fc.sample(random.rowOf(name), { seed, numRuns: 200 });
    const changed = tables[name].map((row) =>
      spare.splice(0, 12).reduce((kept, other) => {
        const seen = viewRow(grants, name, kept);
        const candidate = Object.fromEntries(
          Object.keys(row).map((field) => [field, !seen || seen[field] === HIDDEN ? other[field] : kept[field]]),
        );
        return isDeepStrictEqual(viewRow(grants, name, candidate), seen) ? candidate : kept;
      }, row),
    );
    return [...spare.filter((row) => !viewRow(grants, name, row)).slice(0, 2), ...changed];
  };
  return { staff: change("staff"), teams: change("teams") };
}

function* worlds(firstSeed: number) {
  for (let seed = firstSeed; seed < firstSeed + WORLDS; seed++) {
    const [tables] = fc.sample(random.tables, { seed, numRuns: 1 });
    yield { seed, tables };
  }
}

const clearance = (slices) => ({ personId: "", roomIds: new Set<string>(), slices });

test("a query gives exactly the cells that its reader may read, and is refused only when it must be (P5)", async () => {
  const seen = { denied: 0, rows: 0, masked: 0, joined: 0 };
  for (const { seed, tables } of worlds(100)) {
    const datasets = await loadAll(tables);
    const agrees = fc.asyncProperty(random.grants, random.query, async (grants, query) => {
      const [actual, expected] = [await run(datasets, grants, query), answer(tables, grants, query)];
      expect(actual === "denied" ? actual : asModel(actual.result)).toEqual(expected);
      if (actual === "denied") return void seen.denied++;
      expect(covers(clearance(grants), actual.label), "the asker covers their own answer").toBe(true);
      if (!actual.result.rowsLimited) {
        const everything = Object.entries(random.SCHEMAS).map(([datasetId, types]) => ({
          datasetId,
          fieldIds: Object.keys(types),
          scope: [],
        }));
        const whole = actual.result.columns.length > 0 ? answer(tables, everything, query).rows : [];
        expect(actual.result.rows, "no row is left out unannounced").toHaveLength(whole.length);
      }
      seen.rows += Number(actual.result.rows.length > 1);
      seen.masked += Number(actual.result.masked.length > 0);
      seen.joined += Number("join" in query && actual.result.rows.length > 1);
    });
    await fc.assert(agrees, { seed, numRuns: QUERIES_EACH * 3 });
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(20);
});

test("cells that a reader may not read change nothing for them, in their own answers or in any that they cover (P5, P6)", async () => {
  const seen = { own: 0, covered: 0 };
  for (const { seed, tables } of worlds(200)) {
    const reader = [
      ...fc.sample(random.grantOf("staff"), { seed, numRuns: 3 }),
      ...fc.sample(random.grantOf("teams"), { seed, numRuns: 2 }),
    ];
    const [real, other] = [await loadAll(tables), await loadAll(lookalike(tables, reader, seed))];
    // Someone who holds the reader's grants and more makes answers that lie close to the edge of what the reader covers.
    const asker = fc.oneof(
      fc.constant(reader),
      random.grants,
      random.grants.map((more) => [...reader, ...more]),
    );
    const unchanged = fc.asyncProperty(asker, random.query, async (grants, query) => {
      const first = await run(real, grants, query);
      if (first === "denied" || !covers(clearance(reader), first.label)) return;
      seen[grants === reader ? "own" : "covered"]++;
      expect(await run(other, grants, query)).toEqual(first);
    });
    await fc.assert(unchanged, { seed, numRuns: QUERIES_EACH * 3 });
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(100);
});

test("an unreadable cell that would overflow causes no error, and a readable one does", async () => {
  const teams = await load("teams", [
    { code: "a", budget: 1, site: "a" },
    { code: "b", budget: 2, site: "b" },
  ]);
  await host.sql(
    `ALTER TABLE ${tableSql(teams.tableName)} ALTER budget TYPE numeric USING CASE code WHEN 'b' THEN 1e100000 ELSE 1 END`,
  );
  const square = {
    from: "teams",
    select: [{ expr: { op: "*", args: ["budget", "budget"] }, as: "square" }],
    where: [{ field: "square", op: ">", value: 0 }],
  };
  // Many grants make the scopes the costlier test, which Postgres would try last.
  const over = (value: string) => ({
    datasetId: "teams",
    fieldIds: ["code", "budget"],
    scope: [{ kind: "in", field: "code", values: [value] }],
  });
  const only = (code: string) => [code, ...Array.from({ length: 60 }, (_, n) => `other ${n}`)].map(over);
  expect((await run({ teams }, only("a"), square)).result.rows).toEqual([[1]]);
  expect((await run({ teams }, only("b"), square)).result).toMatch(/too large/);
});

test("nor does a cell outside the rows that an answer is labelled with, though its asker may read it (P6)", async () => {
  const teams = await load("teams", [
    { code: "a", budget: 0, site: "a" },
    { code: "b", budget: 2, site: "b" },
  ]);
  await host.sql(`ALTER TABLE ${tableSql(teams.tableName)} ALTER budget TYPE numeric USING budget * 1e100000`);
  const everything = [{ datasetId: "teams", fieldIds: ["code", "budget"], scope: [] }];
  // Postgres tries the cheaper condition first, and a list of 8 costs more than the product.
  const codes = ["a", ...Array.from({ length: 7 }, (_, n) => `other ${n}`)];
  const { result, label } = await run({ teams }, everything, {
    from: "teams",
    select: [{ expr: { op: "*", args: ["budget", "budget"] }, as: "square" }],
    where: [
      { field: "square", op: ">=", value: 0 },
      { field: "code", op: "in", value: codes },
    ],
  });
  const narrow = { ...everything[0], scope: [{ kind: "in", field: "code", values: codes }] };
  expect(covers(clearance([narrow]), label)).toBe(true);
  expect(result).toMatchObject({ rows: [[0]] });
});
