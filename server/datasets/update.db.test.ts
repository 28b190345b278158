import { expect, test } from "vitest";
import { describeEffect } from "../../lib/data/dataset-update";
import { BONUSES } from "../../test/payroll";
import { addDataset, ask, payrollTeam, upload, watchBlocks } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { prepare, update } from "../../test/test-update";
import { inWorkspace, inWorkspaceRaw } from "../platform/database";
import { loadTable } from "./load-table";
import { openDataset } from "./query/dataset-reader";
import { rereadUpload } from "./read-upload";
import { uploadProgress } from "./uploads";

const host = testHost();
const tables = () => host.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'datasets' ORDER BY 1");
const read = (member, from = "payroll") => member.api.datasets.query.query({ from });
const newOwner = async () => (await host.addWorkspace()).addMember("Fiona");

test("a replacement keeps grants by name, and a new, renamed or returning field reaches nobody else (P4, P5)", async () => {
  const { owner, asker, payroll } = await payrollTeam(await host.addWorkspace());
  const csv = "salary,grade,NAME,department,note\n8111111,8222222,Flo,Legal,8333333\n";
  const { plan } = await update(owner, payroll, "replace", csv, ["note"]);
  expect(plan.grants.map(({ holder, loses }) => [holder, loses[0].name])).toEqual([
    ["Eli", "level"],
    ["Sam", "level"],
  ]);
  expect(await read(asker)).toMatchObject({ rows: [["Flo", "Legal"]], withheld: ["salary", "grade", "note"] });
  expect((await read(owner)).rows).toEqual([[8111111, 8222222, "Flo", "Legal", 8333333]]);

  await update(owner, payroll, "append", "level,name\n8444444,Gus\n");
  const { fields } = await asker.api.datasets.get.query({ datasetId: payroll.id });
  expect(fields.map(({ id, name, access }) => `${id} ${name} ${access}`)).toEqual([
    "f4 salary locked",
    "f6 grade requestable",
    "f1 name readable",
    "f2 department readable",
    "f7 note locked",
    "f8 level requestable",
  ]);
  expect((await read(asker)).rows).toEqual([
    ["Flo", "Legal"],
    ["Gus", null],
  ]);
  await read(owner);
  expect(asker.received.join()).not.toMatch(/8111111|8222222|8333333|8444444/);
  expect(owner.received.join()).toMatch(/8444444/);
  const journal = await host.sql(`SELECT t::text FROM "JournalEntry" t WHERE "workspaceId" = $1`, [owner.workspaceId]);
  expect(JSON.stringify(journal)).toMatch(/dataset\.replaced.*dataset\.appended/);
});

test("a removed field empties the scopes that test it, closes its requests, and keeps its answers sealed (P6)", async () => {
  const { owner, asker, third, admin, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  const datasetId = payroll.id;
  await payroll.grant(admin, ["name", "level"], { level: { low: "3" } });
  await asker.api.requests.create.mutate({ datasetId, fieldIds: ["f5"], scope: [], reason: "", ttlSeconds: 3600 });
  await ask(owner, roomId, "average bonus by department");
  const [ownersView, thirdsView] = [watchBlocks(owner, roomId), watchBlocks(third, roomId)];
  await expect.poll(thirdsView.latest).toMatchObject({ access: "requestable" });

  const { plan } = await update(owner, payroll, "replace", "name,department\nFlo,Legal\n");
  expect(plan.grants.map(({ reachesNoRow }) => reachesNoRow)).toEqual([false, false, true]);
  await update(owner, payroll, "replace", "name,department,bonus\nFlo,Legal,1\n");
  await expect(read(admin)).rejects.toEqual(refusal("access_denied"));
  expect((await admin.api.datasets.get.query({ datasetId })).hasGrant).toBe(false);
  const grants = (await owner.api.grants.list.query({ datasetId })).filter(({ origin }) => origin !== "owner");
  expect(grants.at(-1)).toMatchObject({ fieldIds: ["f1"], reachesNoRow: true });
  await owner.api.grants.renew.mutate({ grantId: grants[0].id, grant: payroll.sign(asker, ["name", "department"]) });
  expect(await asker.api.requests.list.query()).toMatchObject([
    { status: "denied", fields: [{ name: "bonus (removed)" }] },
  ]);

  await owner.api.grants.add.mutate(payroll.signTerms({ ...payroll.terms(third, []), fieldIds: ["f6"] }));
  await expect.poll(thirdsView.latest).toMatchObject({ state: "sealed", access: "removed" });
  await expect(third.api.requests.forBlock.mutate({ blockId: thirdsView.latest().id })).rejects.toEqual(
    refusal("invalid_input", /no longer has "bonus"/),
  );
  await expect.poll(() => JSON.stringify(ownersView.latest().sources)).toContain("bonus (removed)");
  expect(ownersView.latest().state).toBe("open");
  expect(JSON.stringify(ownersView.latest())).toMatch(BONUSES);
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("a column is read as its field's type, and widens only where scopes keep their meaning", async () => {
  const workspace = await host.addWorkspace();
  const [owner, other] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const dataset = await addDataset(owner, "t", "code,n,day\n007,1,2025-01-31\n");
  const grantId = await dataset.grant(other, ["n", "day"], { day: { high: "2025-01-31" } });
  const append = (row) => update(owner, dataset, "append", `code,n,day\n${row}\n`);
  const types = async () => (await read(owner, "t")).columns.map(({ type }) => type);

  await append("12,2.0,2025-02-20 00:00");
  expect(await types()).toEqual(["text", "integer", "date"]);
  await expect(append("13,many,2025-02-21")).rejects.toThrow(/Line 2 has "many" in "n"/);
  await expect(append("13,3,2025-02-21 09:30")).rejects.toThrow(/Line 2 has "2025-02-21 09:30".*Eli’s grant/);
  await owner.api.grants.revoke.mutate({ grantId });

  const { input } = await prepare(owner, dataset, "append", "code,n,day\n13,2.5,2025-02-21 09:30\n");
  const lateId = await dataset.grant(other, ["day"], { day: ["2025-01-31"] });
  await expect(owner.api.datasets.update.mutate(input)).rejects.toEqual(refusal("invalid_input", /Eli’s grant/));
  await owner.api.grants.revoke.mutate({ grantId: lateId });
  const scope = dataset.scopeOf({ day: ["2025-01-31"] });
  await other.api.requests.create.mutate({
    datasetId: dataset.id,
    fieldIds: ["f3"],
    scope,
    reason: "",
    ttlSeconds: 3600,
  });
  expect((await owner.api.datasets.update.mutate(input)).rowCount).toBe(3);
  expect((await read(owner, "t")).rows).toEqual([
    ["007", 1, "2025-01-31T00:00:00.000Z"],
    ["12", 2, "2025-02-20T00:00:00.000Z"],
    ["13", 2.5, "2025-02-21T09:30:00.000Z"],
  ]);
  expect(await other.api.requests.list.query()).toMatchObject([{ status: "denied" }]);
  await append("14,,");
  expect(await types()).toEqual(["text", "decimal", "timestamp"]);
});

test("an envelope's scope keeps a date a date, and a replacement says what it takes from an envelope", async () => {
  const workspace = await host.addWorkspace();
  const [owner, other] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const dataset = await addDataset(owner, "t", "code,n,day\nx,1,2025-01-31\n");
  await dataset.envelope([other], ["n", "day"], { day: { high: "2025-01-31" } });
  await expect(update(owner, dataset, "append", "code,n,day\ny,3,2025-01-31 09:30\n")).rejects.toThrow(
    /scope of an envelope tests it/,
  );
  const { plan } = await update(owner, dataset, "replace", "code,day\ny,2025-01-30\n");
  expect(plan.grants.map(describeEffect)).toEqual(['An envelope loses "n", and keeps the rest.']);
});

test("chains outlive a removed field through a renewal, a rotation and a handover (P3, P5)", async () => {
  const { owner, asker, third, admin, payroll } = await payrollTeam(await host.addWorkspace());
  const [datasetId, fieldIds] = [payroll.id, ["level", "bonus"].map(payroll.idOf)];
  const grantId = await payroll.grantPassable([admin], asker, ["level", "bonus"]);
  const scope = payroll.scopeOf({ level: { low: "1" } });
  await asker.api.grants.pass.mutate({ grantId, holderId: admin.id, fieldIds, scope });
  await payroll.envelope([third], ["level", "bonus"]);
  await third.api.requests.create.mutate({ datasetId, fieldIds });
  await update(owner, payroll, "replace", "name,bonus\nFlo,7\n");

  const grant = payroll.signTerms({ ...payroll.terms(asker, ["bonus"], {}, 7200), passToIds: [admin.id] });
  await owner.api.grants.renew.mutate({ grantId, grant });
  await payroll.rotate();
  await payroll.offer(asker);
  await payroll.accept(asker);
  expect((await read(third)).rows).toEqual([["Flo", 7]]);
  for (const member of [admin, owner]) await expect(read(member)).rejects.toEqual(refusal("access_denied"));
});

test("only the owner updates, and one that fails or loses a race changes nothing and leaves no table (P2)", async () => {
  const { owner, admin, payroll } = await payrollTeam(await host.addWorkspace());
  const stranger = await newOwner();
  const { input } = await prepare(owner, payroll, "replace", "name,x\nFlo,1\n");
  const before = [await tables(), await read(owner)];
  for (const [member, code] of [
    [admin, "forbidden"],
    [stranger, "not_found"],
  ] as const) {
    const theirs = { ...input, uploadId: await upload(member, "name,x\nZed,1\n") };
    await expect(member.api.datasets.previewUpdate.mutate(theirs)).rejects.toEqual(refusal(code));
    await expect(member.api.datasets.update.mutate(theirs)).rejects.toEqual(refusal(code));
    expect(await member.api.datasets.uploadProgress.query(input)).toBeNull();
  }
  const forged = { ...input.grant, token: payroll.sign(owner, ["name"]).token };
  await expect(owner.api.datasets.update.mutate({ ...input, grant: forged })).rejects.toEqual(refusal("invalid_token"));
  expect([await tables(), await read(owner)]).toEqual(before);

  const rival = await prepare(owner, payroll, "replace", "name,y\nGus,2\n");
  const outcomes = await Promise.allSettled([input, rival.input].map((each) => owner.api.datasets.update.mutate(each)));
  expect(outcomes.flatMap((outcome) => (outcome.status === "rejected" ? outcome.reason : []))).toEqual([
    refusal("conflict", /has changed/),
  ]);
  expect(await tables()).toHaveLength(before[0].length + 1);
});

test("readers see the old rows or the new, and a plan made before the update still finds its table", async () => {
  const owner = await newOwner();
  const dataset = await addDataset(owner, "t", "a0,b\n0,0\n0,0\n");
  const planned = await owner.act(() => inWorkspace((db) => openDataset(db, "t", null)));
  let updating = true;
  const seen = new Set();
  const readers = [1, 2].map(async () => {
    while (updating) {
      const { columns, rows } = await read(owner, "t");
      seen.add(`${columns[0].name} ${rows.flat().join("")}`);
    }
  });
  for (const n of [1, 2, 3]) await update(owner, dataset, "replace", `a${n},b\n${n},${n}\n${n},${n}\n`);
  updating = false;
  await Promise.all(readers);
  for (const view of seen) expect(view).toMatch(/^a(\d) \1{4}$/);
  const old = await owner.act(() => inWorkspaceRaw((db) => db.query(`TABLE datasets.${planned.dataset.tableName}`)));
  expect(old.rowCount).toBe(2);
  const drops = await host.sql(`SELECT FROM graphile_worker.jobs WHERE key = $1 AND run_at < now() + '11 min'`, [
    planned.dataset.tableName,
  ]);
  expect(drops).toHaveLength(1);
});

test.each(["abort", "discard"])("an import reports its progress, and to %s it stops the COPY", async (how) => {
  const owner = await newOwner();
  const uploadId = await upload(owner, `word\n${`${"x".repeat(999)}\n`.repeat(3500)}`);
  await owner.api.datasets.preview.mutate({ uploadId, options: {} });
  const before = await tables();
  const stop = new AbortController();
  let [rowsRead, progress] = [0, 0];
  const loading = owner.act(async () => {
    const table = await rereadUpload(uploadId, {}, stop.signal);
    async function* batches() {
      for await (const rows of table.batches()) {
        yield rows;
        if (rowsRead > 0 && how === "abort") stop.abort();
        if (rowsRead > 0 && how === "discard") await owner.api.datasets.discardUpload.mutate({ uploadId });
        rowsRead += rows.length;
      }
    }
    for await (const rows of table.batches()) if (rows.length > 0) progress = await uploadProgress(uploadId);
    return loadTable([{ id: "f1", name: "word", type: "text", locked: false }], batches(), { signal: stop.signal });
  });
  await expect(loading).rejects.toThrow(how === "abort" ? /abort/ : /no longer here/);
  expect(progress).toBeGreaterThan(0.5);
  expect(rowsRead).toBeLessThan(3500);
  await expect.poll(() => host.sql("SELECT FROM pg_stat_progress_copy WHERE datname = current_database()")).toEqual([]);
  expect(await tables()).toEqual(before);
});

test("a column that is known only by its place takes no field's grants once the columns change (P4, P5)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, reader] = [await workspace.addMember("Fiona"), await workspace.addMember("Eli")];
  const bare = await addDataset(owner, "bare", "Ann,3\nBob,4\n");
  await bare.grant(reader, ["Column 2"]);
  const { input } = await prepare(owner, bare, "replace", "Cy,5\nDi,6\n");
  const moved = "Cy,8111111,5\nDi,8222222,6\n";
  await expect(prepare(owner, bare, "replace", moved)).rejects.toThrow('which is "Column 1" and "Column 2"');
  await expect(owner.api.datasets.update.mutate({ ...input, uploadId: await upload(owner, moved) })).rejects.toThrow(
    "only their place",
  );
  await owner.api.datasets.update.mutate(input);
  expect((await read(reader, "bare")).rows).toEqual([[5], [6]]);
  await update(owner, bare, "replace", "Column 1,pay,Column 2\nEd,8111111,7\n");
  expect((await read(reader, "bare")).rows).toEqual([[7]]);

  const twice = await addDataset(owner, "twice", "name,amount,amount\nAnn,1,2\n");
  await expect(prepare(owner, twice, "append", "name,amount,amount,amount\nBob,9,1,2\n")).rejects.toThrow(
    '"amount" and "amount 2"',
  );
  await update(owner, twice, "append", "note,name,amount,amount\nx,Bob,3,4\n");
  expect((await read(owner, "twice")).rows.at(-1)).toEqual(["Bob", 3, 4, "x"]);
});

test("a file without its header is not appended, so its first row never becomes field names", async () => {
  const owner = await newOwner();
  const staff = await addDataset(owner, "staff", "name,team\nAnn,Sales\n");
  await expect(prepare(owner, staff, "append", "Bob,Legal\nCy,Sales\n")).rejects.toThrow("No column is a field");
});

test("NULL is a missing value in a text field, also when the newer file's other cells look like numbers", async () => {
  const owner = await newOwner();
  const places = await addDataset(owner, "places", "n,zip\n1,00501\n2,NULL\n");
  await update(owner, places, "append", "n,zip\n3,10115\n4,NULL\n");
  expect((await read(owner, "places")).rows.map(([, zip]) => zip)).toEqual(["00501", null, "10115", null]);
});
