import fc from "fast-check";
import { expect, test } from "vitest";
import { datasetsOf, querySchema } from "../../../lib/data/query";
import { connectLive, outsideDatabase } from "../../../test/outside-database";
import * as random from "../../../test/query-arbitraries";
import { answer, asModel } from "../../../test/query-model";
import { testHost } from "../../../test/test-host";
import { sqlTypes } from "../dataset-table";
import { executePlan } from "../query/execute-plan";
import { guardedQuery } from "../query/guarded-query";
import { planQuery } from "../query/plan-query";
import { resolveQuery } from "../query/resolve-query";

const host = testHost();

const inAnyOrder = (result) => ({ ...result, rows: result.rows.map((row) => JSON.stringify(row.map(String))).sort() });

test("a live query gives exactly the cells that its reader may read, whether it runs outside or on a copy (P5)", async () => {
  const owner = await (await host.addWorkspace()).addMember("Ada");
  const { connection, sql } = await outsideDatabase(host, "");
  const datasets = {};
  for (const [name, types] of Object.entries(random.SCHEMAS)) {
    const fields = Object.entries(types).map(([id, type]) => ({ id, name: id, type, locked: false }));
    await sql(`CREATE TABLE ${name} (${fields.map(({ id, type }) => `"${id}" ${sqlTypes[type]}`)})`);
    const { id } = await connectLive(owner, connection, name);
    // The model's grants name a field by its name.
    const links = fields.map((field, at) => ({ fieldId: field.id, name: field.name, number: at + 1 }));
    await host.sql(`UPDATE "OutsideTable" SET links = $1 WHERE "datasetId" = $2`, [JSON.stringify(links), id]);
    datasets[name] = { id, name, fields, owner, tableName: "live_" };
  }

  const seen = { rows: 0, masked: 0, joined: 0 };
  for (const seed of [1, 2, 3]) {
    const [tables] = fc.sample(random.tables, { seed, numRuns: 1 });
    for (const [name, rows] of Object.entries(tables)) {
      await sql(`TRUNCATE ${name}`);
      await sql(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [JSON.stringify(rows)]);
    }
    const agrees = fc.asyncProperty(random.grants, random.query, async (grants, paged) => {
      // Ties break in another order than in a file, so only whole results can be compared.
      const given = { ...paged, limit: 1000, offset: 0 };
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
      if (!planned.allowed) return;
      const [outside, onCopy] = await Promise.all(
        [true, false].map((sendsValues) => owner.act(() => executePlan(planned.plan, { sendsValues }))),
      );
      expect(inAnyOrder(asModel(outside))).toEqual(inAnyOrder(answer(tables, grants, given)));
      expect(onCopy).toEqual(outside);
      seen.rows += Number(outside.rows.length > 1);
      seen.masked += Number(outside.masked.length > 0);
      seen.joined += Number("join" in query && outside.rows.length > 1);
    });
    await fc.assert(agrees, { seed, numRuns: 70, endOnFailure: true });
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(2);
});

test("the values in a model's query are not sent to the outside database (P6)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, admin] = [await workspace.addMember("Ada"), await workspace.addMember("Root", "admin")];
  const { connection, wire } = await outsideDatabase(host, "CREATE TABLE words AS SELECT 'plain' AS word");
  const { id: datasetId } = await connectLive(owner, connection, "words");
  const url = `http://127.0.0.1:${connection.port}/v1`;
  await admin.api.models.add.mutate({ name: "m", kind: "openai-compatible", model: "m", url });
  const [model] = await owner.api.models.list.query();
  await owner.api.datasets.allow.mutate({ datasetId, model });
  const query = querySchema.parse({ from: "words", where: [{ field: "word", op: "!=", value: "planted" }] });

  await owner.act(() => guardedQuery(query, model));
  expect(wire.answered).toContain("plain");
  expect(wire.sent).not.toContain("planted");
  await owner.act(() => guardedQuery(query, null));
  expect(wire.sent).toContain("planted");
});
