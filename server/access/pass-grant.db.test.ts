import { expect, test } from "vitest";
import { PAYROLL } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { addDataset, ask, reads, watchBlocks, type Where } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";

const host = testHost();

async function chain() {
  const workspace = await host.addWorkspace();
  const [owner, ana, ben, cat] = await Promise.all(
    ["Fiona", "Ana", "Ben", "Cat"].map((name) => workspace.addMember(name)),
  );
  const admin = await workspace.addMember("Root", "admin");
  const payroll = await addDataset(owner, "payroll", PAYROLL, ["salary"]);
  const held = [ana, ["department", "salary", "bonus"], { department: ["Sales", "Support"] }] as const;
  const first = await payroll.grantPassable([ben, cat], ...held);
  const pass = async (
    from: TestMember,
    grantId: string,
    to: TestMember,
    fields: string[],
    where?: Where,
    more = {},
  ) => {
    const slice = { fieldIds: fields.map(payroll.idOf), scope: payroll.scopeOf(where) };
    return (await from.api.grants.pass.mutate({ grantId, holderId: to.id, ...slice, ...more })).id;
  };
  const passDown = async () => {
    const second = await pass(ana, first, ben, ["bonus"], {}, { mayPassOn: true });
    return { second, third: await pass(ben, second, cat, ["bonus"], { department: ["Support"] }) };
  };
  return { workspace, owner, ana, ben, cat, admin, payroll, held, first, pass, passDown };
}

test("a holder passes on less than they hold, and the owner sees the chain (P3)", async () => {
  const { owner, ana, ben, cat, payroll, passDown } = await chain();
  await passDown();
  expect((await reads(ben)).rows).toHaveLength(3);
  expect(await reads(cat)).toEqual({ fields: ["department", "bonus"], rows: [["Support", 5530007]] });

  const listedFor = async (member: TestMember) =>
    (await member.api.grants.list.query({ datasetId: payroll.id })).filter(({ origin }) => origin !== "owner");
  const grants = await listedFor(owner);
  expect(grants.map(({ holder, passedBy }) => [...passedBy, holder].map(({ name }) => name).join(" "))).toEqual([
    "Ana",
    "Ana Ben",
    "Ana Ben Cat",
  ]);
  expect(new Set(grants.map(({ expiresAt }) => expiresAt)).size, "none outlasts the first").toBe(1);
  expect((await listedFor(ana)).map(({ holder }) => holder.name)).toEqual(["Ana", "Ben"]);
  expect((await listedFor(cat)).map(({ holder }) => holder.name)).toEqual(["Cat"]);
});

test("nothing is passed on that the owner did not allow, and never a locked field (P3, P4)", async () => {
  const { ana, ben, cat, admin, payroll, first, pass } = await chain();
  await expect(pass(ana, first, ben, ["salary"])).rejects.toEqual(refusal("field_locked", /cannot be passed on/));
  await expect(pass(ana, first, ben, ["bonus"], { salary: { low: "1" } })).rejects.toEqual(refusal("field_locked"));
  await expect(pass(ana, first, ben, ["name"])).rejects.toEqual(refusal("invalid_input", /does not hold "name"/));
  await expect(pass(ana, first, ben, [], { department: ["Engineering"] })).rejects.toEqual(
    refusal("invalid_input", /outside/),
  );
  await expect(pass(ana, first, admin, ["bonus"])).rejects.toEqual(refusal("forbidden", /to that person/));
  await expect(pass(ben, first, cat, ["bonus"])).rejects.toEqual(refusal("not_found"));
  await expect(pass(ana, await payroll.grant(ana, ["name"]), ben, ["name"])).rejects.toEqual(refusal("forbidden"));
  expect(await reads(ben), "being named in a token gives nothing").toBe("access_denied");

  const last = await pass(ana, first, ben, ["bonus"]);
  await expect(pass(ben, last, cat, ["bonus"])).rejects.toEqual(refusal("forbidden"));
  await host.sql(`UPDATE "Grant" SET "passToIds" = $1 WHERE id = $2`, [[cat.id], last]);
  await expect(pass(ben, last, cat, ["bonus"]), "the token refuses too").rejects.toEqual(refusal("invalid_token"));
});

test("a chain has an end", async () => {
  const { workspace, payroll, pass } = await chain();
  const people = await Promise.all([..."abcdefg"].map((name) => workspace.addMember(name)));
  let grantId = await payroll.grantPassable(people.slice(1), people[0], ["bonus"]);
  const step = (at: number, mayPassOn: boolean) =>
    pass(people[at], grantId, people[at + 1], ["bonus"], {}, { mayPassOn });
  for (let at = 0; at < 4; at++) grantId = await step(at, true);
  await expect(step(4, true)).rejects.toEqual(refusal("too_large", /5 times/));
  await step(4, false);
  const { id: roomId } = await people[5].api.rooms.create.mutate({ title: "Mine" });
  expect((await ask(people[5], roomId, "total bonus")).status).toBe("succeeded");
});

test("a passer can revoke what they passed on, and nothing else", async () => {
  const { ana, ben, cat, first, passDown } = await chain();
  const { second } = await passDown();
  await expect(ben.api.grants.revoke.mutate({ grantId: first })).rejects.toEqual(refusal("forbidden"));
  await ana.api.grants.revoke.mutate({ grantId: second });
  expect([await reads(ben), await reads(cat)]).toEqual(["access_denied", "access_denied"]);
  expect((await reads(ana)).rows).toHaveLength(3);
});

test("renewing a grant keeps what was passed on from it, and under it", async () => {
  const { owner, ben, cat, payroll, held, first, passDown } = await chain();
  await passDown();
  const grant = payroll.signTerms({ ...payroll.terms(...held, 7200), passToIds: [cat.id, ben.id] });
  const { id: grantId } = await owner.api.grants.renew.mutate({ grantId: first, grant });
  expect((await reads(cat)).rows).toEqual([["Support", 5530007]]);
  await owner.api.grants.revoke.mutate({ grantId });
  expect(await reads(cat)).toBe("access_denied");
});

type Chain = Awaited<ReturnType<typeof chain>>;
const endings: Record<string, (cast: Chain) => Promise<unknown>> = {
  "revoking the first grant": ({ owner, first }) => owner.api.grants.revoke.mutate({ grantId: first }),
  "removing its holder": ({ admin, ana }) => admin.api.members.remove.mutate({ personId: ana.id }),
  "locking the field": ({ owner, payroll }) =>
    owner.api.datasets.setLock.mutate({ datasetId: payroll.id, fieldId: payroll.idOf("bonus"), locked: true }),
};

test.each(Object.keys(endings))(
  "%s ends the whole chain, on an open page and in the middle of a reply",
  async (ending) => {
    const cast = await chain();
    const { owner, cat, admin, payroll } = cast;
    await cast.passDown();
    const { model } = await addAgent(host, admin, async ({ results, say, closed }) => {
      if (results.length === 0) return ["query", { from: "payroll" }];
      say("It is 5530007");
      await closed;
      hungUp = true;
    });
    let hungUp = false;
    await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
    const { id: roomId } = await cat.api.rooms.create.mutate({ title: "Mine" });
    const seen = watchBlocks(cat, roomId);
    const { runId } = await cat.api.runs.start.mutate({ roomId, question: "bonus?", agent: "helper" });
    await expect.poll(seen.latest).toMatchObject({ content: { text: "It is 5530007" } });

    await endings[ending](cast);
    expect(await reads(cat)).toBe("access_denied");
    await expect.poll(seen.latest).toMatchObject({ state: "sealed" });
    await expect.poll(() => hungUp).toBe(true);
    await expect
      .poll(() => host.sql(`SELECT status FROM "Run" WHERE id = $1`, [runId]))
      .toEqual([{ status: "failed" }]);
  },
);

test("revoking a grant by the id that it had before a renewal is refused, and names the new one", async () => {
  const { owner, ben, cat, payroll, held, first } = await chain();
  const revoke = (grantId: string) => owner.api.grants.revoke.mutate({ grantId });
  const grant = payroll.signTerms({ ...payroll.terms(...held, 7200), passToIds: [cat.id, ben.id] });
  const { id } = await owner.api.grants.renew.mutate({ grantId: first, grant });
  await expect(revoke(first)).rejects.toEqual(refusal("conflict", new RegExp(id)));
  for (const grantId of [id, id, first]) await revoke(grantId);
  expect(await reads(held[0])).toBe("access_denied");
});
