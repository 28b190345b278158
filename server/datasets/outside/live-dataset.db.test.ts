import { expect, test } from "vitest";
import { connectLive, outsideDatabase } from "../../../test/outside-database";
import { addDataset, ask, upload, watchBlocks } from "../../../test/test-data";
import { refusal, testHost, type TestMember } from "../../../test/test-host";
import { exportDataset } from "../export-dataset";
import { MAX_COPIED_ROWS } from "./read-live";

const host = testHost();
const STAFF = `
  CREATE TABLE staff (salary int PRIMARY KEY, name text, department varchar(20), bonus int);
  INSERT INTO staff VALUES (7310001, 'Zoe', 'Sales', 10), (7310002, 'Abe', 'Sales', 30), (7310003, 'Planted', 'Legal', 9173451);`;

async function team(more = "") {
  const workspace = await host.addWorkspace();
  const [owner, reader, third] = [
    await workspace.addMember("Fiona"),
    await workspace.addMember("Eli"),
    await workspace.addMember("Root", "admin"),
  ];
  const outside = await outsideDatabase(host, STAFF + more);
  const staff = await connectLive(owner, outside.connection, "staff", { lock: ["salary"] });
  await staff.grant(reader, ["name", "department", "bonus"], { department: ["Sales"] });
  return { owner, reader, third, staff, ...outside };
}

const rows = async (member: TestMember, query) =>
  (await member.api.datasets.query.query({ from: "staff", ...query })).rows;

test("a reader gets the rows as they are now, and no denied cell leaves the outside database (P5)", async () => {
  const { owner, reader, third, sql, wire } = await team();
  await sql("INSERT INTO staff VALUES (7310000, 'Mia', 'Sales', NULL)");
  wire.sent = "";
  // Neither in the order of the locked key, nor in that of the last change.
  expect(await reader.api.datasets.query.query({ from: "staff" })).toMatchObject({
    rows: [
      ["Abe", "Sales", 30],
      ["Mia", "Sales", null],
      ["Zoe", "Sales", 10],
    ],
    withheld: ["salary"],
    rowsLimited: true,
  });
  const csv = await reader.act(async () => {
    let text = "";
    for await (const chunk of (await exportDataset({ from: "staff" })).chunks) text += chunk;
    return text;
  });
  expect(csv).toContain("name,department,bonus\r\nAbe,Sales,30\r\nMia,Sales,\r\nZoe,Sales,10\r\n");
  expect(wire.sent).toMatch(/READ ONLY;\s+SET LOCAL statement_timeout = '30s'/);
  expect(wire.sent).not.toContain("salary");

  wire.sent = "";
  await expect(rows(reader, { orderBy: [{ field: "salary" }] })).rejects.toEqual(refusal("access_denied"));
  await expect(rows(third, {})).rejects.toEqual(refusal("access_denied"));
  await expect(rows(await (await host.addWorkspace()).addMember("Zed"), {})).rejects.toEqual(refusal("not_found"));
  expect(wire.sent).toBe("");
  expect([wire.answered, ...reader.received, ...third.received].join()).not.toMatch(/731000\d|Planted|9173451/);
  expect(await rows(owner, {})).toContainEqual([7310003, "Planted", "Legal", 9173451]);
  expect(wire.answered).toContain("9173451");
});

test("each type reads as its field, any name is only a name, and what cannot be a field is reported", async () => {
  const { owner, connection, sql } = await team(`
    CREATE SCHEMA "o""dd"; CREATE TYPE mood AS ENUM ('glad'); CREATE DOMAIN d1 AS int2; CREATE DOMAIN d2 AS d1;
    CREATE TABLE "o""dd"."t; --" AS SELECT 9007199254740993 AS "a"" $1", 2::d2 AS "A"" $1", 0.1::float4 AS f, 'NaN'::numeric AS n,
      3.5::money AS m, true AS b, date '2025-03-04' AS d, timestamp '2025-03-04 09:30:00.123456' AS at, 'glad'::mood AS e,
      '{"k": 1}'::json AS j, 'x'::char(3) AS c, ARRAY[1] AS list, 'x'::bytea AS bytes`);
  await sql(
    `ALTER ROLE ${connection.user} SET timezone = 'Asia/Tokyo'; ALTER ROLE ${connection.user} SET datestyle = 'German'`,
  );
  const { preview } = await connectLive(owner, connection, "t; --", { schema: 'o"dd', name: "odd" });
  expect(preview.columns.map(({ name }) => name).slice(0, 2)).toEqual(['a" $1', 'A" $1 2']);
  expect(preview.warnings.join(" ")).toMatch(/"list" is left out.*integer\[\].*"bytes" is left out.*bytea/);
  const at = "2025-03-04T09:30:00.123Z";
  expect(await rows(owner, { from: "odd", where: [{ field: "at", op: "=", value: at }] })).toEqual([
    ["9007199254740993", 2, 0.1, "NaN", 3.5, true, "2025-03-04", at, "glad", '{"k": 1}', "x"],
  ]);
});

test("a view cannot write, its errors quote no cell, and rows outside a scope cause none", async () => {
  const { owner, reader, connection, sql } = await team(`
    CREATE VIEW bad AS SELECT department, (CASE department WHEN 'Legal' THEN name ELSE '1' END)::int AS n FROM staff;
    CREATE TABLE log (n int);
    CREATE FUNCTION note() RETURNS int LANGUAGE sql SECURITY DEFINER AS 'INSERT INTO log VALUES (1) RETURNING n';
    CREATE VIEW writer AS SELECT note()`);
  const bad = await connectLive(owner, connection, "bad");
  // Many grants make the scopes the costlier test, which Postgres would try last.
  for (const value of ["Sales", ..."abcdefghijklmnopqrst"])
    await bad.grant(reader, ["department", "n"], { department: [value] });
  expect(await rows(reader, { from: "bad", where: [{ field: "n", op: "!=", value: 0 }] })).toHaveLength(2);
  await expect(rows(owner, { from: "bad" })).rejects.toEqual(refusal("unavailable", /could not compute a value/));
  expect(owner.received.join()).not.toContain("Planted");
  await connectLive(owner, connection, "writer");
  await expect(rows(owner, { from: "writer" })).rejects.toThrow(/only reads/);
  expect(await sql("SELECT * FROM log")).toEqual([]);
});

test("the analyst answers, its answer is sealed for others, and the look-up's words stay in Carrel (P6)", async () => {
  const { owner, reader, third, wire } = await team();
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Planning", everyone: "editor" });
  const [forReader, forThird] = [watchBlocks(reader, roomId), watchBlocks(third, roomId)];
  expect((await ask(owner, roomId, "average bonus in Sales")).table.rows.flat()).toContain(20);
  await expect.poll(() => JSON.stringify(forReader.latest())).toContain("[20");
  expect((await ask(owner, roomId, "total bonus in Legal")).table.rows.flat()).toContain(9173451);
  await ask(owner, roomId, "total bonus in Quokka");
  await expect.poll(() => new Set(forThird.history.map(({ id }) => id)).size).toBe(3);
  expect([...reader.received, ...third.received].join()).not.toMatch(/9,?173,?451/);
  expect(wire.sent).not.toMatch(/quokka/i);
});

test("a join runs outside when all of it is there, and otherwise sends nothing of the other dataset (P6)", async () => {
  const { owner, reader, connection, wire } = await team(`
    CREATE TABLE big AS SELECT n AS amount FROM generate_series(0, ${MAX_COPIED_ROWS}) n`);
  await connectLive(owner, connection, "big");
  const withBig = { join: [{ dataset: "big", on: [{ left: "bonus", right: "amount" }] }], select: [{ fn: "count" }] };
  expect(await rows(owner, withBig)).toEqual([[2]]);
  await expect(rows(reader, withBig)).rejects.toEqual(refusal("access_denied"));

  const sites = await addDataset(owner, "sites", "team,site,bonus\nSales,Quokka Bay,10\nLegal,Elsewhere,3\n");
  await sites.grant(reader, ["team", "site"]);
  const join = [{ dataset: "sites", on: [{ left: "department", right: "team" }] }];
  const where = [{ field: "site", op: "in", value: ["Quokka Bay", "Elsewhere"] }];
  expect(await rows(reader, { join, where, select: ["name", "site"] })).toEqual([
    ["Abe", "Quokka Bay"],
    ["Zoe", "Quokka Bay"],
  ]);
  expect(wire.sent).not.toContain("Quokka");
  expect(wire.answered).not.toContain("Planted");
  await expect(rows(owner, { ...withBig, from: "sites" })).rejects.toEqual(
    refusal("too_large", /copy of "big".*250,000 rows/),
  );
});

test("a column that takes a granted one's name is never read under that grant, and a lock follows its column (P4)", async () => {
  const { owner, reader, staff, sql } = await team();
  await sql("ALTER TABLE staff DROP bonus; ALTER TABLE staff RENAME salary TO bonus; ALTER TABLE staff ADD note text");
  await expect(rows(reader, {})).rejects.toEqual(refusal("conflict", /^"bonus" was dropped.*Fiona, can refresh/));
  expect(await rows(reader, { select: ["name"] })).toEqual([["Abe"], ["Zoe"]]);

  const { plan } = await staff.refresh();
  expect(plan.removed.map(({ name }) => name)).toEqual(["salary", "bonus"]);
  expect(plan.grants).toMatchObject([{ holder: "Eli", loses: [{ name: "bonus" }] }]);
  const { fields } = await reader.api.datasets.get.query({ datasetId: staff.id });
  expect(fields.map(({ name, access }) => `${name} ${access}`)).toEqual([
    "bonus locked",
    "name some_rows",
    "department some_rows",
    "note requestable",
  ]);
  expect(await rows(reader, {})).toEqual([
    ["Abe", "Sales"],
    ["Zoe", "Sales"],
  ]);
  expect(reader.received.join()).not.toMatch(/731000\d/);
  expect((await rows(owner, {}))[0]).toEqual([7310001, "Zoe", "Sales", null]);
  expect((await owner.api.outside.previewRefresh.mutate({ datasetId: staff.id })).isNeeded).toBe(false);
});

test("a retyped column keeps its grants only when it widens, and a table made anew waits for its owner", async () => {
  const { reader, staff, sql } = await team();
  await sql("ALTER TABLE staff ALTER bonus TYPE bigint");
  expect(await rows(reader, { select: ["bonus"] })).toEqual([[10], [30]]);
  await sql("ALTER TABLE staff ALTER bonus TYPE numeric USING bonus + 0.5, ALTER name TYPE int USING salary");
  await expect(rows(reader, {})).rejects.toThrow(/"name" and "bonus" were/);
  await expect(staff.refresh(() => sql("ALTER TABLE staff ADD late int"))).rejects.toEqual(
    refusal("conflict", /since you saw/),
  );
  await staff.refresh();
  expect(await rows(reader, {})).toEqual([
    ["Sales", 10.5],
    ["Sales", 30.5],
  ]);

  await sql("DROP TABLE staff");
  await expect(rows(reader, {})).rejects.toThrow(/does not exist/);
  await sql("CREATE TABLE staff AS SELECT 1.5 AS bonus, 'Sales' AS department");
  await expect(rows(reader, {})).rejects.toThrow(/made anew/);
  expect((await staff.refresh()).isRemade).toBe(true);
  expect(await rows(reader, {})).toEqual([[1.5, "Sales"]]);
});

test("it takes no file, and deleting it forgets the connection, spends its id and leaves the table", async () => {
  const { owner, staff, sql } = await team();
  const file = {
    uploadId: await upload(owner, "name\nx\n"),
    options: {},
    datasetId: staff.id,
    mode: "append",
  } as const;
  const takesNoFile = refusal("conflict", /takes no file/);
  await expect(owner.api.datasets.previewUpdate.mutate(file)).rejects.toEqual(takesNoFile);
  await expect(
    owner.api.datasets.update.mutate({ ...file, version: 1, lock: [], grant: staff.input.grant }),
  ).rejects.toEqual(takesNoFile);
  await owner.api.datasets.delete.mutate({ datasetId: staff.id });
  expect(await host.sql(`SELECT FROM "OutsideTable" WHERE "datasetId" = $1`, [staff.id])).toEqual([]);
  await expect(owner.api.outside.connect.mutate(staff.input)).rejects.toEqual(refusal("not_found"));
  expect(await sql("SELECT FROM staff")).toHaveLength(3);
});
