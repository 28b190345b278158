import { expect, test } from "vitest";
import { authorizePlan } from "../../lib/tokens/authorize-plan";
import { expiryAfter } from "../../lib/tokens/grant-terms";
import { BONUSES } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { callsThenEchoes } from "../../test/mock-provider";
import { ask, payrollTeam, reads, watchBlocks, type Where } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";
import { biscuit } from "../platform/biscuit";

const host = testHost();
const DAY = 86_400;

async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { payroll } = cast;
  const request = async (member: TestMember, fields: string[], where?: Where, ttlSeconds = DAY) => {
    const asked = {
      datasetId: payroll.id,
      fieldIds: fields.map(payroll.idOf),
      scope: payroll.scopeOf(where),
      ttlSeconds,
    };
    const { id } = await member.api.requests.create.mutate(asked);
    return (await member.api.requests.get.query({ requestId: id })).status;
  };
  const grantsOf = async (member: TestMember) =>
    (await member.api.grants.list.query({ datasetId: payroll.id })).filter(({ origin }) => origin === "envelope");
  return { ...cast, workspace, request, grantsOf };
}

test("a request inside an envelope is approved at once, for just what it asked; any other goes to the owner", async () => {
  const { owner, asker, third, admin, payroll, request, grantsOf } = await team();
  const sales = { department: ["Sales"] };
  await payroll.envelope([asker, admin], ["department", "bonus"], { department: ["Sales", "Support"] }, 7 * DAY);

  expect(await request(third, ["bonus"], sales), "someone else").toBe("pending");
  expect(await request(asker, ["bonus"], { department: ["Sales", "Engineering"] }), "other rows").toBe("pending");
  expect(await request(asker, ["bonus"], sales, 8 * DAY), "longer").toBe("pending");
  expect(await request(admin, ["bonus", "name"], sales), "another field").toBe("pending");
  expect(await grantsOf(owner)).toEqual([]);

  expect(await request(admin, ["bonus"], sales)).toBe("approved");
  expect(await reads(admin)).toEqual({
    fields: ["department", "bonus"],
    rows: [
      ["Sales", 6420001],
      ["Sales", 6420005],
    ],
  });
  const [grant] = await grantsOf(owner);
  expect(Date.parse(grant.expiresAt) - Date.now()).toBeLessThanOrEqual(DAY * 1000);
});

test("its grants are attenuations: stored terms that are wider than the owner signed give nothing (P2, P3)", async () => {
  const { asker, third, payroll, request } = await team();
  await payroll.envelope([asker, third], ["department", "bonus"], { department: ["Sales"] });
  await request(asker, ["bonus"], { department: ["Sales"] });
  const [{ token, rootPublicKey }] = await host.sql(
    `SELECT token, "rootPublicKey" FROM "Grant" JOIN "Dataset" d ON d.id = "datasetId" WHERE origin = 'envelope' AND d.id = $1`,
    [payroll.id],
  );
  const plan = {
    ...payroll.terms(asker, ["department", "bonus"], { department: ["Sales"] }),
    runId: null,
    now: new Date(),
  };
  authorizePlan(biscuit(), token, rootPublicKey, plan);
  for (const wider of [{ holderId: third.id }, { scope: [] }, { now: new Date(expiryAfter(2 * DAY)) }]) {
    expect(() => authorizePlan(biscuit(), token, rootPublicKey, { ...plan, ...wider })).toThrow(/token/);
  }

  await host.sql(`UPDATE "Envelope" SET scope = '[]' WHERE "datasetId" = $1`, [payroll.id]);
  await expect(request(third, ["bonus"])).rejects.toEqual(refusal("invalid_token"));
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("an agent gets its answer while the owner is away, also from a room that the owner cannot open", async () => {
  const { owner, asker, payroll, grantsOf } = await team();
  await payroll.envelope([asker], ["bonus"], {}, 7 * DAY);
  const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Private" });
  const run = await ask(asker, roomId, "average bonus by department");
  expect(run.status).toBe("succeeded");
  expect(JSON.stringify(run)).toMatch(BONUSES);
  const [grant] = await grantsOf(asker);
  expect((Date.parse(grant.expiresAt) - Date.now()) / 1000 / DAY).toBeCloseTo(7, 2);
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "approved", reason: null, needsMe: false }]);
});

test("an envelope neither allows a model, nor shows the owner a scope that they may not read (P6)", async () => {
  const { owner, asker, admin, payroll, roomId, grantsOf } = await team();
  await payroll.envelope([asker], ["name", "bonus"]);
  const wanted = {
    dataset: "payroll",
    fields: ["bonus"],
    reason: "why",
    scope: [{ field: "name", values: ["planted"] }],
  };
  const { model } = await addAgent(host, admin, callsThenEchoes(["request_access", wanted]));
  const first = await ask(asker, roomId, "bonus?", "helper");
  expect(first.status).toBe("waiting");
  await asker.api.runs.cancel.mutate({ runId: first.runId });

  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
  owner.received.length = 0;
  const { id: hidden } = await asker.api.rooms.create.mutate({ title: "Private" });
  const { waiting } = await ask(asker, hidden, "bonus?", "helper");
  expect((await asker.api.requests.get.query({ requestId: waiting.requestId })).status).toBe("draft");
  expect(await grantsOf(owner)).toEqual([]);
  await asker.api.requests.send.mutate({ requestId: waiting.requestId });
  expect(await grantsOf(owner)).toMatchObject([{ scope: [] }]);
  expect(owner.received.join()).not.toContain("planted");
});

test("revoking an envelope seals what its grants had opened, on an open page", async () => {
  const { owner, third, payroll, roomId, request } = await team();
  const envelopeId = await payroll.envelope([third], ["bonus"]);
  await ask(owner, roomId, "total bonus");
  const seen = watchBlocks(third, roomId);
  await expect.poll(seen.latest).toMatchObject({ state: "sealed" });
  await third.api.requests.forBlock.mutate({ blockId: seen.latest().id });
  await expect.poll(seen.latest).toMatchObject({ state: "open" });

  await expect(third.api.envelopes.revoke.mutate({ envelopeId })).rejects.toEqual(refusal("forbidden"));
  await owner.api.envelopes.revoke.mutate({ envelopeId });
  await expect.poll(seen.latest).toMatchObject({ state: "sealed" });
  expect(await request(third, ["bonus"])).toBe("pending");
});

test("no envelope reaches a locked field, and unlocking does not put it back (P4)", async () => {
  const { owner, asker, payroll, request, grantsOf } = await team();
  await expect(payroll.envelope([asker], ["salary"])).rejects.toEqual(refusal("field_locked"));
  await expect(payroll.envelope([asker], ["bonus"], { salary: { low: "1" } })).rejects.toEqual(
    refusal("invalid_input"),
  );

  await payroll.envelope([asker], ["name", "bonus"]);
  await payroll.envelope([asker], ["name", "bonus"], { bonus: { low: "1" } });
  expect(await request(asker, ["bonus"])).toBe("approved");
  const bonus = { datasetId: payroll.id, fieldId: payroll.idOf("bonus") };
  await owner.api.datasets.setLock.mutate({ ...bonus, locked: true });
  expect(await grantsOf(owner)).toEqual([]);
  await owner.api.datasets.setLock.mutate({ ...bonus, locked: false });
  expect(await owner.api.envelopes.list.query(bonus)).toMatchObject([{ fieldIds: [payroll.idOf("name")], scope: [] }]);
  expect(await request(asker, ["bonus"])).toBe("pending");
});

test("an envelope is the owner's to sign and to see whole, and its token serves once", async () => {
  const { owner, asker, third, admin, payroll } = await team();
  const datasetId = payroll.id;
  const envelope = payroll.signEnvelope([asker, third], ["bonus"]);
  await expect(admin.api.envelopes.add.mutate({ envelope })).rejects.toEqual(refusal("forbidden"));
  const wider = { ...envelope, terms: { ...envelope.terms, holderIds: [asker.id, third.id, admin.id] } };
  await expect(owner.api.envelopes.add.mutate({ envelope: wider })).rejects.toEqual(refusal("invalid_token"));
  const { id: envelopeId } = await owner.api.envelopes.add.mutate({ envelope });
  expect(await asker.api.envelopes.list.query({ datasetId })).toMatchObject([{ holderIds: [asker.id] }]);
  expect(await admin.api.envelopes.list.query({ datasetId })).toEqual([]);

  await owner.api.envelopes.revoke.mutate({ envelopeId });
  await expect(owner.api.envelopes.add.mutate({ envelope })).rejects.toEqual(refusal("conflict"));
  const { holderIds, maxTtlSeconds, ...terms } = envelope.terms;
  const asGrant = { token: envelope.token, terms: { ...terms, holderId: asker.id, passToIds: [third.id] } };
  await expect(owner.api.grants.add.mutate(asGrant)).rejects.toEqual(refusal("conflict"));
});

test("someone who joins later gets nothing until the owner extends it, which keeps its grants (P2)", async () => {
  const { workspace, owner, asker, payroll, request, grantsOf } = await team();
  const envelopeId = await payroll.envelope([asker], ["bonus"]);
  await request(asker, ["bonus"]);
  const newcomer = await workspace.addMember("Nia");
  expect(await request(newcomer, ["bonus"], {}, 60)).toBe("pending");

  const extend = (envelope) => owner.api.envelopes.extend.mutate({ envelopeId, envelope });
  await expect(extend(payroll.signEnvelope([newcomer], ["bonus"]))).rejects.toEqual(refusal("invalid_input"));
  const { id } = await extend(payroll.signEnvelope([asker, newcomer], ["bonus"]));
  expect((await reads(asker)).fields).toContain("bonus");
  expect(await request(newcomer, ["bonus"])).toBe("approved");
  await owner.api.envelopes.revoke.mutate({ envelopeId: id });
  expect(await grantsOf(owner)).toEqual([]);
});

test("revoking an envelope by the id that it had before it was extended is refused, and names the new one", async () => {
  const { owner, asker, third, payroll, request } = await team();
  const revoke = (envelopeId: string) => owner.api.envelopes.revoke.mutate({ envelopeId });
  const first = await payroll.envelope([asker], ["bonus"]);
  const envelope = payroll.signEnvelope([asker, third], ["bonus"]);
  const { id } = await owner.api.envelopes.extend.mutate({ envelopeId: first, envelope });
  await expect(revoke(first)).rejects.toEqual(refusal("conflict", new RegExp(id)));
  for (const envelopeId of [id, id, first]) await revoke(envelopeId);
  expect(await request(asker, ["bonus"])).toBe("pending");
});
