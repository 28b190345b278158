import { AsyncLocalStorage } from "node:async_hooks";
import pg from "pg";
import { expect, test, vi } from "vitest";
import { callsThenEchoes } from "../../test/mock-provider";
import { BONUSES } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { addDataset, ask, payrollTeam } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";
import { listReleases } from "./list-releases";

const host = testHost();

/** The asker has an answer about bonuses, which the third person cannot see. */
async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { asker, third, payroll, roomId } = cast;
  await payroll.grant(asker, ["department", "bonus"], { department: ["Engineering"] });
  const { blockId } = await ask(asker, roomId, "average bonus by department");
  const propose = async (member: TestMember, id = blockId) =>
    (await member.api.releases.propose.mutate({ blockId: id })).id;
  const thirdReads = async () => (await third.api.blocks.exportRoom.query({ roomId })).markdown;
  return { ...cast, workspace, blockId, propose, thirdReads };
}

test("a cleared reader is told a block's queries and scopes, and anyone else is not (P6)", async () => {
  const { asker, third, blockId } = await team();
  expect(await asker.api.blocks.origins.query({ blockId })).toMatchObject({
    queries: [expect.stringMatching(/^Query payroll: average of bonus.* by department/)],
    slices: [
      {
        dataset: "payroll",
        owner: "Fiona",
        fields: ["department", "bonus"],
        rows: "rows where department is Engineering",
      },
    ],
  });
  await expect(third.api.blocks.origins.query({ blockId })).rejects.toEqual(refusal("access_denied"));
});

test("once its owner agrees, a block becomes ordinary text and the journal says so; its steps stay sealed (P6, P8)", async () => {
  const { owner, asker, third, admin, blockId, propose, thirdReads } = await team();
  await expect(propose(third)).rejects.toEqual(refusal("access_denied"));
  const releaseId = await propose(asker);
  expect(await propose(asker)).toBe(releaseId);
  expect(await owner.api.releases.list.query()).toMatchObject([
    { needsMe: true, audience: 4, markdown: expect.stringMatching(BONUSES) },
  ]);
  await expect(asker.api.releases.agree.mutate({ releaseId })).rejects.toEqual(refusal("forbidden"));
  for (const { api } of [third, admin]) {
    expect(await api.releases.list.query()).toEqual([]);
    await expect(api.releases.agree.mutate({ releaseId })).rejects.toEqual(refusal("not_found"));
  }
  expect(await thirdReads()).not.toMatch(BONUSES);

  expect(await owner.api.releases.agree.mutate({ releaseId })).toMatchObject({ status: "released" });
  await expect.poll(thirdReads).toMatch(/Engineering.*7310004/);
  expect(await thirdReads()).not.toContain("Sealed block");
  await expect(third.api.blocks.origins.query({ blockId })).rejects.toEqual(refusal("access_denied"));
  const entries = await host.sql(`SELECT type, body FROM "JournalEntry" WHERE strpos(body, $1) > 0 ORDER BY seq`, [
    releaseId,
  ]);
  expect(entries.map(({ type }) => type)).toEqual(["release.proposed", "release.agreed", "block.released"]);
  expect(JSON.stringify(entries)).not.toMatch(BONUSES);
});

test("it needs the owner of each dataset and of each other room, and shows none of them what they may not see (P6)", async () => {
  const { workspace, owner, asker, admin, payroll, roomId, propose, thirdReads } = await team();
  const [kim, lee] = [await workspace.addMember("Kim"), await workspace.addMember("Lee")];
  const sites = await addDataset(kim, "sites", "site\nplanted\n");
  await sites.grant(asker, ["site"]);
  const { id: notes } = await lee.api.rooms.create.mutate({ title: "Unnamed", markdown: "text" });
  await lee.api.rooms.share.mutate({ roomId: notes, people: [{ personId: asker.id, role: "viewer" }] });
  const calls = callsThenEchoes(
    ["read_room", { room: notes }],
    ["query", { from: "payroll" }],
    ["query", { from: "sites" }],
  );
  const { model } = await addAgent(host, admin, calls);
  for (const dataset of [payroll, sites])
    await dataset.owner.api.datasets.allow.mutate({ datasetId: dataset.id, model });
  const releaseId = await propose(asker, (await ask(asker, roomId, "all of it", "helper")).blockId);

  expect(await owner.api.releases.list.query()).toMatchObject([{ markdown: null, needsMe: true }]);
  expect(owner.received.join()).not.toMatch(/planted|Unnamed/);
  for (const { api } of [owner, kim])
    expect(await api.releases.agree.mutate({ releaseId })).toMatchObject({ status: "pending" });
  await sites.offer(admin);
  await sites.accept(admin);
  expect(await lee.api.releases.agree.mutate({ releaseId }), "a new owner is asked anew").toMatchObject({
    status: "pending",
  });
  expect(await thirdReads()).not.toContain("planted");
  await admin.api.releases.agree.mutate({ releaseId });
  await expect.poll(thirdReads).toContain("planted");
});

test("nothing is released that was declined, was edited meanwhile, or draws on a locked field (P4)", async () => {
  const { owner, asker, payroll, roomId, blockId, propose, thirdReads } = await team();
  const agree = (releaseId: string) => owner.api.releases.agree.mutate({ releaseId });
  const declined = await propose(asker);
  await owner.api.releases.end.mutate({ releaseId: declined });
  await expect(agree(declined)).rejects.toEqual(refusal("conflict", /declined/));

  const edited = await propose(asker);
  await asker.api.blocks.edit.mutate({ blockId, text: "Something else" });
  await expect(agree(edited)).rejects.toEqual(refusal("conflict", /edited/));

  const locked = await propose(asker);
  await owner.api.datasets.setLock.mutate({ datasetId: payroll.id, fieldId: payroll.idOf("bonus"), locked: true });
  await expect(agree(locked)).rejects.toEqual(refusal("conflict", /locked/));
  expect((await owner.api.releases.list.query()).filter(({ needsMe }) => needsMe)).toEqual([]);
  await expect(propose(owner, (await ask(owner, roomId, "total salary")).blockId)).rejects.toEqual(
    refusal("conflict", /locked/),
  );
  expect(await thirdReads()).not.toMatch(BONUSES);
});

test("an agent opens a block only by asking, when its person and its model are cleared, and takes on its label (P6)", async () => {
  const { owner, asker, third, admin, payroll, roomId, blockId } = await team();
  const { provider, model } = await addAgent(
    host,
    admin,
    callsThenEchoes(["read_room", {}], ["open_block", { block: blockId }]),
  );
  expect((await ask(asker, roomId, "open it", "helper")).answer).toContain("not allowed for this agent");
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
  expect((await ask(third, roomId, "open it", "helper")).answer).toContain("sealed to the person");
  expect(provider.requests[1], "the placeholder gives its id").toContain(blockId);
  expect(provider.requests.join()).not.toMatch(BONUSES);

  const { runId, answer } = await ask(asker, roomId, "open it", "helper");
  expect(answer).toMatch(BONUSES);
  await expect(third.api.runs.wait.query({ runId })).rejects.toEqual(refusal("access_denied"));
});

test("nothing is released into a room while it is in the trash", async () => {
  const { owner, asker, roomId, propose } = await team();
  const releaseId = await propose(asker);
  await asker.api.rooms.trash.mutate({ roomId });
  await expect(owner.api.releases.agree.mutate({ releaseId })).rejects.toEqual(refusal("conflict", /in the trash/));
  await asker.api.rooms.restore.mutate({ roomId });
  expect(await owner.api.releases.agree.mutate({ releaseId })).toMatchObject({ status: "released" });
});

test("a list of several releases shows each its own state, and takes no more queries than a list of one", async () => {
  const { owner, asker, propose } = await team();
  const first = await propose(asker);
  // Jobs query the database meanwhile.
  const counting = new AsyncLocalStorage();
  const listed = async () => {
    let queries = 0;
    const { query } = pg.Client.prototype;
    const spy = vi.spyOn(pg.Client.prototype, "query").mockImplementation(function (...args) {
      if (counting.getStore()) queries += 1;
      return query.apply(this, args);
    });
    const releases = await counting.run(true, () => owner.act(listReleases));
    spy.mockRestore();
    return { releases, queries };
  };
  const one = await listed();

  const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Closed", markdown: "text" });
  await asker.api.rooms.share.mutate({ roomId, everyone: null });
  const second = await propose(asker, (await ask(asker, roomId, "total bonus")).blockId);
  await asker.api.rooms.trash.mutate({ roomId });
  const two = await listed();
  expect(two.releases).toMatchObject([
    { id: second, room: null, audience: 1, needsMe: false, obstacle: expect.stringContaining("in the trash") },
    { ...one.releases[0], id: first, audience: 4, needsMe: true },
  ]);
  expect(one.queries).toBeGreaterThan(0);
  expect(two.queries).toBe(one.queries);
});
