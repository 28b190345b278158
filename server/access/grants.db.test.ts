import { expect, test } from "vitest";
import { deriveRootKey, newSeed } from "../../lib/owner-key/seed";
import { signGrant } from "../../lib/tokens/sign-grant";
import { PAYROLL } from "../../test/payroll";
import { addDataset, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { biscuit } from "../platform/biscuit";

const host = testHost();
const team = async () => payrollTeam(await host.addWorkspace());
const read = (member, field: string) =>
  member.api.datasets.query.query({ from: "payroll", select: [{ fn: "max", field }] });

test("only the dataset's root key creates authority, and an admin has none (P2)", async () => {
  const { owner, admin, asker, payroll } = await team();
  const forged = signGrant(
    biscuit(),
    deriveRootKey(newSeed(), payroll.id, 1).secretKey,
    payroll.terms(admin, ["salary"]),
  );
  await expect(admin.api.grants.add.mutate(forged)).rejects.toEqual(refusal("forbidden"));
  await expect(owner.api.grants.add.mutate(forged)).rejects.toEqual(refusal("invalid_token"));
  const widened = { ...payroll.sign(asker, ["bonus"]), terms: payroll.terms(asker, ["bonus", "salary"]) };
  await expect(owner.api.grants.add.mutate(widened)).rejects.toEqual(refusal("invalid_token"));
  await expect(
    admin.api.datasets.setLock.mutate({ datasetId: payroll.id, fieldId: payroll.idOf("salary"), locked: false }),
  ).rejects.toEqual(refusal("forbidden"));
  await expect(admin.api.datasets.delete.mutate({ datasetId: payroll.id })).rejects.toEqual(refusal("forbidden"));
  await expect(admin.api.datasets.query.query({ from: "payroll" })).rejects.toEqual(refusal("access_denied"));
  expect(await admin.api.grants.list.query({ datasetId: payroll.id })).toEqual([]);
});

test("the token decides, not the row that repeats its terms (P5)", async () => {
  const { asker, admin, payroll } = await team();
  const id = await payroll.grant(asker, ["bonus", "level"], { level: { high: "2" } });
  expect((await read(asker, "bonus")).rows).toEqual([[6420005]]);
  await host.sql(`UPDATE "Grant" SET "fieldIds" = "fieldIds" || $2::text WHERE id = $1`, [id, payroll.idOf("salary")]);
  await expect(read(asker, "salary")).rejects.toEqual(refusal("invalid_token"));
  await host.sql(`UPDATE "Grant" SET "holderId" = $2 WHERE id = $1`, [id, admin.id]);
  await expect(read(admin, "bonus")).rejects.toEqual(refusal("invalid_token"));
  await host.sql(`UPDATE "Grant" SET "holderId" = $2, scope = '[]' WHERE id = $1`, [id, asker.id]);
  await expect(read(asker, "bonus")).rejects.toEqual(refusal("invalid_token"));
});

test("a grant must hold the fields that its scope tests, and name a member", async () => {
  const { asker, payroll } = await team();
  await expect(payroll.grant(asker, ["bonus"], { salary: { low: "9300000" } })).rejects.toEqual(
    refusal("invalid_input", /"salary"/),
  );
  const stranger = await (await host.addWorkspace()).addMember("Zed");
  await expect(payroll.grant(stranger, ["bonus"])).rejects.toEqual(refusal("not_found"));
  await expect(payroll.grant(asker, ["bonus"], {}, -5)).rejects.toEqual(refusal("invalid_input", /expired/));
});

test("a revoked token cannot be handed in again, and the owner's own grant cannot be revoked", async () => {
  const { owner, asker, payroll } = await team();
  const signed = payroll.sign(asker, ["salary"]);
  const { id: grantId } = await owner.api.grants.add.mutate(signed);
  expect((await read(asker, "salary")).rows).toEqual([[9539895]]);
  await expect(asker.api.grants.revoke.mutate({ grantId })).rejects.toEqual(refusal("forbidden"));
  await owner.api.grants.revoke.mutate({ grantId });
  await expect(owner.api.grants.add.mutate(signed)).rejects.toEqual(refusal("conflict"));
  await expect(read(asker, "salary")).rejects.toEqual(refusal("access_denied", /locked/));
  const [own] = await owner.api.grants.list.query({ datasetId: payroll.id });
  await expect(owner.api.grants.revoke.mutate({ grantId: own.id })).rejects.toEqual(refusal("invalid_input"));
});

test("an approval can narrow a request and never widen it", async () => {
  const { owner, asker, third, admin, payroll } = await team();
  const sales = { department: ["Sales", "Support"] };
  const asked = {
    datasetId: payroll.id,
    fieldIds: [payroll.idOf("bonus")],
    scope: payroll.scopeOf(sales),
    ttlSeconds: 3600,
  };
  const { id: requestId } = await asker.api.requests.create.mutate(asked);
  expect((await asker.api.requests.create.mutate(asked)).id).toBe(requestId);
  const approve = (grant, by = owner) => by.api.requests.approve.mutate({ requestId, grant });
  const fields = ["bonus", "department"];
  await expect(approve(payroll.sign(third, fields, sales))).rejects.toEqual(refusal("invalid_input", /someone else/));
  await expect(approve(payroll.sign(asker, [...fields, "name"], sales))).rejects.toEqual(
    refusal("invalid_input", /a field/),
  );
  await expect(approve(payroll.sign(asker, fields))).rejects.toEqual(refusal("invalid_input", /rows/));
  await expect(approve(payroll.sign(asker, fields, sales, 86_400))).rejects.toEqual(refusal("invalid_input", /longer/));
  await expect(approve(payroll.sign(asker, [...fields, "salary"], { ...sales, salary: { low: "1" } }))).rejects.toEqual(
    refusal("field_locked"),
  );
  await expect(approve(undefined)).rejects.toEqual(refusal("invalid_input"));
  await expect(approve(payroll.sign(asker, fields, sales), asker)).rejects.toEqual(refusal("forbidden"));
  await expect(approve(payroll.sign(asker, fields, sales), admin)).rejects.toEqual(refusal("not_found"));

  await approve(payroll.sign(asker, fields, { department: ["Support"] }, 60));
  expect((await read(asker, "bonus")).rows).toEqual([[5530007]]);
  await expect(approve(payroll.sign(asker, fields, sales))).rejects.toEqual(refusal("conflict", /already approved/));
});

test("locking a field ends what requests gave, even when renewed, and keeps what the owner gave directly (P4)", async () => {
  const { owner, asker, third, admin, payroll } = await team();
  const [datasetId, fieldId] = [payroll.id, payroll.idOf("bonus")];
  const { id: requestId } = await asker.api.requests.create.mutate({ datasetId, fieldIds: [fieldId] });
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["bonus"]) });
  const grantId = (await asker.api.grants.list.query({ datasetId })).at(-1).id;
  const wider = owner.api.grants.renew.mutate({ grantId, grant: payroll.sign(asker, ["bonus", "name"]) });
  await expect(wider).rejects.toEqual(refusal("invalid_input", /same fields/));
  await owner.api.grants.renew.mutate({ grantId, grant: payroll.sign(asker, ["bonus"], {}, 7200) });
  await payroll.grant(third, ["bonus"]);
  await admin.api.requests.create.mutate({ datasetId, fieldIds: [fieldId] });

  await owner.api.datasets.setLock.mutate({ datasetId, fieldId, locked: true });
  await expect(read(asker, "bonus")).rejects.toEqual(refusal("access_denied"));
  expect((await read(third, "bonus")).rows).toEqual([[7310006]]);
  expect(await admin.api.requests.list.query()).toMatchObject([
    { status: "denied", note: expect.stringContaining("locked") },
  ]);
});

test("a grant on one dataset is nothing on another of the same owner", async () => {
  const { owner, asker, payroll } = await team();
  const copy = await addDataset(owner, "copy", PAYROLL);
  const signed = payroll.sign(asker, ["bonus"]);
  await expect(
    owner.api.grants.add.mutate({ ...signed, terms: { ...signed.terms, datasetId: copy.id } }),
  ).rejects.toEqual(refusal("invalid_token"));
});

test("people who join are offered what every member was granted, and someone whose grant was revoked is not", async () => {
  const workspace = await host.addWorkspace();
  const { owner, asker, third, admin, payroll } = await payrollTeam(workspace);
  const newcomers = (member = owner) => member.api.grants.newcomers.query({ datasetId: payroll.id });
  const add = (member) => owner.api.grants.add.mutate({ ...payroll.sign(member, ["bonus"]), forEveryone: true });
  for (const member of [asker, third]) await add(member);
  await owner.api.grants.revoke.mutate({ grantId: (await add(admin)).id });
  expect(await newcomers()).toEqual([]);

  const nia = await workspace.addMember("Nia");
  expect(await newcomers()).toMatchObject([
    { fieldIds: [payroll.idOf("bonus")], scope: [], people: [{ name: "Nia" }] },
  ]);
  await expect(read(nia, "bonus")).rejects.toEqual(refusal("access_denied"));
  await expect(newcomers(admin)).rejects.toEqual(refusal("forbidden"));
  const lock = (locked: boolean) =>
    owner.api.datasets.setLock.mutate({ datasetId: payroll.id, fieldId: payroll.idOf("bonus"), locked });
  await lock(true);
  expect(await newcomers()).toEqual([]);
  await lock(false);
  await add(nia);
  expect(await newcomers()).toEqual([]);
});
