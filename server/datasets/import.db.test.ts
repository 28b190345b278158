import { expect, test } from "vitest";
import { PAYROLL } from "../../test/payroll";
import { addDataset, upload } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { inWorkspaceRaw } from "../platform/database";

const host = testHost();
const tables = async () =>
  (await host.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'datasets'")).map((row) => row.tablename);

test("a dataset's table shows no row to another workspace, even in plain SQL (P1)", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  const stranger = await (await host.addWorkspace()).addMember("Zed");
  const { id } = await addDataset(owner, "payroll", PAYROLL);
  const [{ tableName }] = await host.sql(`SELECT "tableName" FROM "Dataset" WHERE id = $1`, [id]);
  const rowsSeenBy = async (member) =>
    (await member.act(() => inWorkspaceRaw((client) => client.query(`TABLE datasets.${tableName}`)))).rowCount;
  expect([await rowsSeenBy(owner), await rowsSeenBy(stranger)]).toEqual([5, 0]);
});

test("a file of several chunks arrives whole, and its upload is gone afterwards", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  const rows = Array.from({ length: 40_000 }, (_, n) => `${n + 1},${"é".repeat(30)}`);
  const { id } = await addDataset(owner, "long", `n,word\n${rows.join("\n")}\n`);
  const select = [
    { fn: "sum", field: "n" },
    { fn: "count_distinct", field: "word" },
  ] as const;
  expect((await owner.api.datasets.query.query({ from: "long", select: [...select] })).rows).toEqual([
    [800_020_000, 1],
  ]);
  expect(await host.sql(`SELECT FROM "UploadChunk" WHERE "uploadId" = $1`, [id])).toEqual([]);
});

test("a failed import leaves no table behind", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  const first = await addDataset(owner, "payroll", PAYROLL);
  const before = await tables();
  await expect(addDataset(owner, "Payroll", PAYROLL)).rejects.toEqual(refusal("conflict", /already/));
  await expect(addDataset(owner, "other", PAYROLL, ["wage"])).rejects.toEqual(
    refusal("invalid_input", /no field "wage"/),
  );
  const grant = first.sign(owner, ["name", "department", "level", "salary", "bonus"]);
  const uploadId = await upload(owner, PAYROLL);
  const create = owner.api.datasets.create.mutate({
    uploadId,
    name: "other",
    options: {},
    lock: [],
    rootPublicKey: "a".repeat(64),
    grant,
  });
  await expect(create).rejects.toEqual(refusal("invalid_token"));
  expect(await tables()).toEqual(before);

  await owner.api.datasets.delete.mutate({ datasetId: first.id });
  expect(await tables()).toHaveLength(before.length - 1);
});

test("an upload is its uploader's alone, and needs a member (P2)", async () => {
  const workspace = await host.addWorkspace();
  const [owner, admin] = [await workspace.addMember("Fiona"), await workspace.addMember("Root", "admin")];
  const uploadId = await upload(owner, PAYROLL);
  await expect(admin.api.datasets.preview.mutate({ uploadId, options: {} })).rejects.toEqual(refusal("not_found"));
  await admin.api.datasets.discardUpload.mutate({ uploadId });
  expect((await owner.api.datasets.preview.mutate({ uploadId, options: {} })).rowCount).toBe(5);
  expect((await fetch(`${host.url}/api/uploads`, { method: "POST", body: PAYROLL })).status).toBe(401);
});

test("a refusal to read a file names the options that might get past it", async () => {
  const owner = await (await host.addWorkspace()).addMember("Fiona");
  const uploadId = await upload(owner, 'a,b\n1,"2\n');
  await expect(owner.api.datasets.preview.mutate({ uploadId, options: {} })).rejects.toMatchObject({
    data: { code: "invalid_input", remedies: ["headerRow", "separator", "encoding"] },
  });
});
