import { expect, test } from "vitest";
import { BONUSES, SALARIES } from "../../test/payroll";
import { addDataset, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { tableSql } from "./dataset-table";
import { exportDataset } from "./export-dataset";

const host = testHost();

const post = (member, body) =>
  fetch(`${host.url}/api/exports`, { method: "POST", headers: member.headers, body: JSON.stringify(body) });
const everyByte = async (response: Response) => JSON.stringify([...response.headers]) + (await response.text());
const failure = async (member, body) => (await (await post(member, body)).json()).error.code;
const exportEntries = async ({ id }) =>
  (
    await host.sql(`SELECT body FROM "JournalEntry" WHERE "workspaceId" = $1 AND type LIKE 'export.%' ORDER BY seq`, [
      id,
    ])
  ).map(({ body }) => JSON.parse(body));

test("an export holds only what its reader may read, and announces the rest (P5, P8)", async () => {
  const workspace = await host.addWorkspace();
  const { owner, asker, payroll } = await payrollTeam(workspace);
  await payroll.grant(asker, ["department", "bonus"], { department: ["Support"] });
  const view = {
    from: "payroll",
    where: [{ field: "level", op: "<=", value: 3 }],
    sort: { field: "name", desc: true },
  };

  const summary = await asker.api.datasets.exportSummary.query(view);
  expect(summary).toMatchObject({ rowCount: 3, withheld: ["salary"], masked: ["bonus"], rowsLimited: false });
  const response = await post(asker, { ...view, version: summary.version });
  expect(response.headers.get("content-disposition")).toContain('attachment; filename="payroll.csv"');
  expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
    "\uFEFFname,department,level,bonus\r\nEd,Support,1,5530007\r\nDi,Sales,2,(hidden)\r\nBo,Engineering,3,(hidden)\r\n",
  );
  expect(await exportEntries(workspace)).toMatchObject([
    { type: "export.started", actor: { personId: asker.id }, details: { fieldIds: ["f1", "f2", "f3", "f5"] } },
    { type: "export.ended", details: { datasetId: payroll.id, complete: true } },
  ]);

  const byBonus = { from: "payroll", sort: { field: "bonus", desc: false } };
  expect(await asker.api.datasets.exportSummary.query(byBonus)).toMatchObject({ rowCount: 1, masked: [] });
  const bySalary = { from: "payroll", sort: { field: "salary", desc: false } };
  expect(await failure(asker, bySalary)).toBe("access_denied");
  const received = [await everyByte(await post(asker, { from: "payroll" })), ...asker.received].join();
  expect(received).not.toMatch(SALARIES);
  expect(received).not.toMatch(/731000\d|642000\d/);
  const owners = await everyByte(await post(owner, { from: "payroll" }));
  expect(owners).toMatch(SALARIES);
  expect(owners).toMatch(BONUSES);

  await payroll.grant(asker, ["bonus"]);
  expect(await failure(asker, { ...view, version: summary.version })).toBe("conflict");
});

test("an admin without a grant, another workspace's member and a stranger are refused (P1, P2)", async () => {
  const { admin, owner } = await payrollTeam(await host.addWorkspace());
  const outsider = await (await host.addWorkspace()).addMember("Olga", "admin");
  const view = { from: "payroll" };
  expect(await failure(admin, view)).toBe("access_denied");
  expect(await failure(outsider, view)).toBe("not_found");
  await expect(outsider.api.datasets.exportSummary.query(view)).rejects.toEqual(refusal("not_found"));
  expect(await failure({ headers: {} }, view)).toBe("unauthenticated");
  expect(await failure(owner, { ...view, limit: 1 })).toBe("invalid_input");
});

test("a long export is whole, and one whose access changes part-way fails", async () => {
  const workspace = await host.addWorkspace();
  const [owner, reader] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const lines = Array.from({ length: 34 }, (_, at) => `${at + 1},x`);
  const notes = await addDataset(owner, 'Nötes "東京"', ["n,note", ...lines].join("\n"));
  const view = { from: 'Nötes "東京"' };
  // More than one result can hold, and far more than a socket's buffers.
  const [{ tableName }] = await host.sql(`SELECT "tableName" FROM "Dataset" WHERE id = $1`, [notes.id]);
  await host.sql(`UPDATE ${tableSql(tableName)} SET f2 = repeat('x', 1000000)`);

  const whole = await post(owner, view);
  expect(whole.headers.get("content-disposition")).toBe(
    `attachment; filename="N_tes ___.csv"; filename*=UTF-8''N%C3%B6tes%20_%E6%9D%B1%E4%BA%AC.csv`,
  );
  const received = (await whole.text()).split("\r\n");
  expect(received.map((line) => line.slice(0, line.indexOf(",") + 2))).toEqual(["n,n", ...lines, ""]);

  await notes.grant(reader, ["n"], { n: { low: "20" } });
  const wider = await notes.grant(reader, ["n", "note"]);
  const unread = await post(reader, view);
  expect(unread.status).toBe(200);
  await owner.api.grants.revoke.mutate({ grantId: wider });
  await expect(unread.text()).rejects.toThrow("terminated");
  await expect.poll(async () => (await exportEntries(workspace)).at(-1).details.complete).toBe(false);

  await reader.act(async () => {
    const { chunks } = await exportDataset(view);
    await chunks.next();
    await notes.grant(reader, ["n", "note"]);
    await expect(chunks.next()).rejects.toThrow("changed during the export");
  });
}, 120_000);

test("a sorted export of very many rows has each readable one once, in order (P5)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, reader] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const rows = Array.from({ length: 290_000 }, (_, n) => [n, n % 10]);
  const many = await addDataset(owner, "many", ["n,digit", ...rows].join("\n"));
  await many.grant(reader, ["n", "digit"], { digit: { low: "1" } });
  const response = await post(reader, { from: "many", sort: { field: "digit", desc: true } });
  const expected = ["n,digit", ...rows.filter(([, digit]) => digit > 0).sort((a, b) => b[1] - a[1]), ""].map(String);
  const lines = (await response.text()).split("\r\n");
  expect([lines.length, lines.findIndex((line, at) => line !== expected[at])]).toEqual([expected.length, -1]);
}, 120_000);
