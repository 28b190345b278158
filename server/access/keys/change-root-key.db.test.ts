import { expect, test } from "vitest";
import { signKeyChange } from "../../../lib/owner-key/key-change";
import { deriveRootKey, newSeed } from "../../../lib/owner-key/seed";
import { signNewKey } from "../../../lib/tokens/sign-new-key";
import { SALARIES } from "../../../test/payroll";
import { ask, payrollTeam, reads, watchBlocks } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";
import { biscuit } from "../../platform/biscuit";

const host = testHost();

/** With a grant of every origin, and one that is revoked. */
async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { owner, asker, third, admin, payroll } = cast;
  const datasetId = payroll.id;
  const bonus = [payroll.idOf("bonus")];
  const passable = await payroll.grantPassable([third], asker, ["bonus"]);
  await asker.api.grants.pass.mutate({ grantId: passable, holderId: third.id, fieldIds: bonus });
  await payroll.envelope([admin], ["name", "bonus"]);
  await admin.api.requests.create.mutate({ datasetId, fieldIds: bonus });
  await owner.api.grants.revoke.mutate({ grantId: await payroll.grant(third, ["salary"]) });
  const everyonesRows = () => Promise.all([asker, third, admin].map((member) => reads(member)));
  return { ...cast, workspace, datasetId, passable, everyonesRows };
}

test("after a rotation everyone reads what they did, and nothing that the old key signed works (P2)", async () => {
  const { owner, third, admin, payroll, datasetId, passable, everyonesRows } = await team();
  const [rows, grants] = [await everyonesRows(), await owner.api.grants.list.query({ datasetId })];
  const before = await owner.api.datasets.get.query({ datasetId });
  const stale = payroll.sign(third, ["salary"]);
  await payroll.rotate();

  const after = await owner.api.datasets.get.query({ datasetId });
  expect([after.keyVersion, after.rootPublicKey === before.rootPublicKey]).toEqual([2, false]);
  expect(await everyonesRows()).toEqual(rows);
  expect(await owner.api.grants.list.query({ datasetId })).toEqual(grants);
  await expect(owner.api.grants.add.mutate(stale)).rejects.toEqual(refusal("invalid_token"));

  await admin.api.requests.create.mutate({ datasetId, fieldIds: [payroll.idOf("name")] });
  expect((await reads(admin)).fields, "the envelope still approves").toEqual(["name", "bonus"]);
  await owner.api.grants.revoke.mutate({ grantId: passable });
  expect((await reads(third)).fields, "the chain still holds").not.toContain("bonus");
});

test("queries go on being answered all through rotations", async () => {
  const { asker, payroll } = await team();
  const rows = await reads(asker);
  let rotating = true;
  const reader = async () => {
    while (rotating) expect(await reads(asker)).toEqual(rows);
  };
  const rotations = async () => {
    for (let count = 0; count < 5; count++) await payroll.rotate();
  };
  await Promise.all([reader(), reader(), rotations().finally(() => (rotating = false))]);
});

test("a rotation that misses a grant, or changes one, changes nothing", async () => {
  const { owner, third, payroll, everyonesRows } = await team();
  const outdated = await payroll.planRotation();
  await payroll.grant(third, ["level"]);
  const rows = await everyonesRows();
  await expect(owner.api.rootKeys.rotate.mutate(outdated)).rejects.toEqual(refusal("conflict", /has changed/));
  const plan = await payroll.planRotation();
  plan.tokens.at(-1).token = plan.tokens[0].token;
  await expect(owner.api.rootKeys.rotate.mutate(plan)).rejects.toEqual(refusal("invalid_token"));
  expect(await everyonesRows()).toEqual(rows);
});

test("a rotation that a removal overtook says to try again, and then works", async () => {
  const { owner, asker, third, admin, payroll } = await team();
  const outdated = await payroll.planRotation();
  await admin.api.members.remove.mutate({ personId: third.id });
  await expect(owner.api.rootKeys.rotate.mutate(outdated)).rejects.toThrow(/changed since you saw it\. Try again/);
  await payroll.rotate();
  expect((await reads(asker)).fields).toContain("bonus");
});

test("the owner's sign-in alone can neither rotate nor hand over, and an admin can do neither (P2)", async () => {
  const { owner, admin, payroll, datasetId } = await team();
  const seed = newSeed();
  const key = signNewKey(biscuit(), seed, datasetId, await owner.api.rootKeys.planRotation.query({ datasetId }));
  const forge = (successor) => signKeyChange(deriveRootKey(seed, datasetId, 2), datasetId, successor);
  const rotation = { ...key, signature: forge({ rootPublicKey: key.rootPublicKey }) };
  await expect(owner.api.rootKeys.rotate.mutate(rotation)).rejects.toEqual(refusal("invalid_token"));
  for (const signature of [forge({ ownerId: admin.id }), payroll.signSuccessor({ ownerId: owner.id })]) {
    const offer = { datasetId, personId: admin.id, signature };
    await expect(owner.api.rootKeys.offer.mutate(offer)).rejects.toEqual(refusal("invalid_token"));
  }
  const { rootKeys } = admin.api;
  await expect(rootKeys.rotate.mutate(await payroll.planRotation())).rejects.toEqual(refusal("forbidden"));
  await expect(rootKeys.planRotation.query({ datasetId })).rejects.toEqual(refusal("forbidden"));
  await expect(rootKeys.planHandover.query({ datasetId })).rejects.toEqual(refusal("forbidden"));
  await expect(rootKeys.accept.mutate(key)).rejects.toEqual(refusal("forbidden"));
});

test("a handover moves all of the owner's authority, once it is accepted, and keeps everyone else's", async () => {
  const { workspace, owner, third, payroll, datasetId, roomId, everyonesRows } = await team();
  const heir = await workspace.addMember("Hana");
  await ask(owner, roomId, "highest salary");
  const [ownersView, heirsView] = [watchBlocks(owner, roomId), watchBlocks(heir, roomId)];
  const [rows, stale] = [await everyonesRows(), payroll.sign(owner, ["salary"])];

  await payroll.offer(heir);
  expect(await heir.api.rootKeys.handovers.query()).toMatchObject([{ dataset: "payroll", needsMe: true }]);
  expect(await third.api.rootKeys.handovers.query()).toEqual([]);
  expect(await reads(heir)).toBe("access_denied");
  await payroll.accept(heir);

  expect(JSON.stringify(await reads(heir))).toMatch(SALARIES);
  expect(await reads(owner)).toBe("access_denied");
  await expect.poll(ownersView.latest).toMatchObject({ state: "sealed" });
  await expect.poll(heirsView.latest).toMatchObject({ state: "open" });
  expect(await everyonesRows()).toEqual(rows);
  expect(await heir.api.rootKeys.handovers.query()).toEqual([]);
  await expect(owner.api.datasets.delete.mutate({ datasetId })).rejects.toEqual(refusal("forbidden", /Hana/));
  await expect(heir.api.grants.add.mutate(stale)).rejects.toEqual(refusal("invalid_token"));
  await payroll.grant(owner, ["name"]);
  expect((await reads(owner)).fields).toEqual(["name"]);
});

test("an offer ends when it is taken back or declined, or when the key that signed it is rotated", async () => {
  const { owner, asker, third, payroll, datasetId } = await team();
  const cancelBy = (member) => () => member.api.rootKeys.cancelHandover.mutate({ datasetId });
  for (const end of [cancelBy(owner), cancelBy(asker), payroll.rotate, () => payroll.offer(third)]) {
    await payroll.offer(asker);
    await expect(cancelBy(third)()).rejects.toEqual(refusal("forbidden"));
    await end();
    await expect(payroll.accept(asker)).rejects.toEqual(refusal("forbidden", /has not offered/));
  }
});
