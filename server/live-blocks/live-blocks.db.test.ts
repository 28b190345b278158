import { expect, test } from "vitest";
import { BONUSES, PAYROLL, SALARIES } from "../../test/payroll";
import { openRoom } from "../../test/room-client";
import { addDataset, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { BONUS_BY_DEPARTMENT, lastLive, pin, watchLive } from "../../test/test-live-blocks";
import { update } from "../../test/test-update";

const host = testHost();
const team = async () => payrollTeam(await host.addWorkspace());
const SALES = { department: ["Sales"] };

test("one block gives each reader their own rows, on the page and in an export, and no byte of another's (P5, P6)", async () => {
  const { owner, asker, third, admin, payroll, roomId } = await team();
  await payroll.grant(third, ["department", "bonus"], SALES);
  const query = { from: "payroll", select: ["name", "salary", "bonus"], orderBy: [{ field: "bonus" }] };
  const liveBlockId = await pin(owner, roomId, query, { title: "Bonuses" });

  expect((await lastLive(owner, roomId)).result.rows).toHaveLength(5);
  expect(await lastLive(third, roomId)).toMatchObject({
    result: {
      rows: [
        ["Cy", 6420001],
        ["Di", 6420005],
      ],
    },
    gaps: [{ dataset: "payroll", rowsLimited: true, withheld: [], locked: ["salary"] }],
  });
  expect(await lastLive(asker, roomId)).toMatchObject({ runs: false, result: null, gaps: [{ withheld: ["bonus"] }] });

  const exported = async (member) => (await member.api.blocks.exportRoom.query({ roomId })).markdown;
  expect(await exported(owner)).toMatch(/Bonuses[^]*Ada +\| 9173451 +\| 7310002/);
  expect(await exported(third)).toMatch(/Cy +\| 6420001[^]*only the rows of payroll/);
  expect(await exported(asker)).toContain("bonus in payroll is withheld from you");
  for (const outsider of [asker, admin]) {
    await watchLive(outsider, roomId, liveBlockId);
    await expect(outsider.api.liveBlocks.run.query({ liveBlockId })).rejects.toEqual(refusal("access_denied"));
    expect(await outsider.api.liveBlocks.preview.query({ query, display: "table" })).toMatchObject({ result: null });
    const { received } = await openRoom(outsider, roomId);
    expect(Buffer.concat(received).toString()).toContain(liveBlockId);
    expect(Buffer.concat(received).toString()).not.toMatch(/bonus/i);
    expect(outsider.received.join()).not.toMatch(BONUSES);
  }
  expect(third.received.join()).not.toMatch(/731000\d|553000\d/);
  expect([...third.received, ...asker.received, ...admin.received].join()).not.toMatch(SALARIES);
});

test("an open page is told of a grant, its revocation, its expiry, new data and the loss of the room", async () => {
  const { owner, asker, third, payroll, roomId } = await team();
  const liveBlockId = await pin(asker, roomId, BONUS_BY_DEPARTMENT);
  const seen = await watchLive(third, roomId, liveBlockId);
  expect(seen.latest()).toMatchObject({ display: "bar", runs: false });

  await payroll.grant(third, ["department", "bonus"], SALES);
  await expect.poll(seen.latest).toMatchObject({ runs: true, gaps: [{ rowsLimited: true }] });
  const scoped = seen.latest();
  const grantId = await payroll.grant(third, ["bonus"]);
  await expect.poll(seen.latest).toMatchObject({ gaps: [], request: null });
  const whole = seen.latest();
  expect(whole.accessKey).not.toBe(scoped.accessKey);
  await owner.api.grants.revoke.mutate({ grantId });
  await expect.poll(seen.latest).toMatchObject({ accessKey: scoped.accessKey, gaps: scoped.gaps });

  await payroll.grant(third, ["bonus"], {}, 2);
  await expect.poll(seen.latest).toMatchObject({ accessKey: whole.accessKey });
  expect(seen.latest().goodForMs).toBeLessThanOrEqual(2000);
  await expect.poll(seen.latest, { timeout: 10_000 }).toMatchObject({ accessKey: scoped.accessKey });

  await update(owner, payroll, "append", "name,department,level,salary,bonus\nFe,Sales,1,1,4\n");
  await expect.poll(() => seen.latest().dataKey).not.toBe(scoped.dataKey);
  expect(seen.latest().accessKey).toBe(scoped.accessKey);
  expect((await third.api.liveBlocks.run.query({ liveBlockId })).rows).toEqual([["Sales", 12840010]]);

  await asker.api.rooms.share.mutate({ roomId, everyone: null });
  await expect.poll(seen.latest).toEqual({ state: "not_found" });
  await expect(third.api.liveBlocks.run.query({ liveBlockId })).rejects.toEqual(refusal("not_found"));
});

test("one click asks for just the missing fields over the query's rows, and never for a locked one (P4)", async () => {
  const { owner, asker, third, payroll, roomId } = await team();
  const where = [{ field: "department", op: "=", value: "Sales" }];
  const liveBlockId = await pin(asker, roomId, { from: "payroll", where });
  const seen = await watchLive(third, roomId, liveBlockId);
  expect(seen.latest()).toMatchObject({ request: "requestable", gaps: [{ withheld: ["bonus"], locked: ["salary"] }] });

  const { ids } = await third.api.liveBlocks.request.mutate({ liveBlockId });
  expect(await third.api.liveBlocks.request.mutate({ liveBlockId })).toEqual({ ids });
  await expect.poll(() => seen.latest().request).toBe("requested");
  expect(await owner.api.requests.list.query()).toMatchObject([
    { fields: [{ name: "department" }, { name: "bonus" }], scope: payroll.scopeOf(SALES), room: { id: roomId } },
  ]);
  await owner.api.requests.deny.mutate({ requestId: ids[0] });
  await expect.poll(() => seen.latest().request).toBe("denied");
  const [requestId] = (await third.api.liveBlocks.request.mutate({ liveBlockId })).ids;
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(third, ["department", "bonus"], SALES) });
  await expect.poll(seen.latest).toMatchObject({ request: null, gaps: [{ withheld: [], rowsLimited: false }] });

  const sorted = await pin(owner, roomId, { from: "payroll", select: ["bonus"], orderBy: [{ field: "salary" }] });
  expect(await lastLive(asker, roomId)).toMatchObject({ runs: false, request: null, gaps: [{ locked: ["salary"] }] });
  await expect(asker.api.liveBlocks.request.mutate({ liveBlockId: sorted })).rejects.toEqual(refusal("conflict"));
});

test("a request tells an owner outside the room none of the query's values", async () => {
  const { owner, asker } = await team();
  const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Mine" });
  const where = [{ field: "name", op: "=", value: "planted" }];
  await asker.api.liveBlocks.request.mutate({ liveBlockId: await pin(asker, roomId, { from: "payroll", where }) });
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "pending", scope: [], room: null }]);
  expect(owner.received.join()).not.toContain("planted");
});

test("a block never follows a name to another field or dataset, until an editor saves it again", async () => {
  const { owner, payroll, roomId } = await team();
  const liveBlockId = await pin(owner, roomId, BONUS_BY_DEPARTMENT);
  await pin(owner, roomId, { from: "payroll" });
  await update(owner, payroll, "replace", "name,department\nAda,Sales\n");
  await update(owner, payroll, "replace", "name,department,bonus\nAda,Sales,77\n");
  const [summed, listed] = await owner.api.liveBlocks.list.query({ roomId });
  expect(summed).toMatchObject({
    view: { state: "broken", problem: '"bonus" was removed from "payroll".' },
    result: null,
  });
  expect(listed.result.rows).toEqual([["Ada", "Sales"]]);
  await expect(owner.api.liveBlocks.run.query({ liveBlockId })).rejects.toEqual(refusal("not_found", /removed/));

  await owner.api.datasets.delete.mutate({ datasetId: payroll.id });
  await addDataset(owner, "payroll", PAYROLL);
  await expect(owner.api.liveBlocks.run.query({ liveBlockId })).rejects.toEqual(refusal("not_found", /was deleted/));
  await owner.api.liveBlocks.edit.mutate({ liveBlockId, version: 1, query: BONUS_BY_DEPARTMENT });
  expect((await owner.api.liveBlocks.run.query({ liveBlockId })).rows).toHaveLength(3);
});

test("only editors pin and edit, an edit never overwrites another, and a bad query or display says why", async () => {
  const { asker, third, roomId } = await team();
  const query = { from: "payroll", select: ["name", "level"] };
  const liveBlockId = await pin(asker, roomId, query);
  const seen = await watchLive(third, roomId, liveBlockId);
  const edit = (member, more) => member.api.liveBlocks.edit.mutate({ liveBlockId, version: 1, query, ...more });
  await edit(asker, { display: "bar", title: "Levels" });
  await expect.poll(seen.latest).toMatchObject({ title: "Levels", layout: { x: "name", ys: ["level"] } });
  await expect(edit(third, { title: "Late" })).rejects.toEqual(refusal("conflict"));

  await expect(pin(asker, roomId, { from: "payrol" })).rejects.toEqual(refusal("not_found", /no dataset "payrol"/));
  await expect(pin(asker, roomId, { ...query, limit: 1001 })).rejects.toEqual(refusal("invalid_input", /1,000 rows/));
  await expect(pin(asker, roomId, query, { display: "figure" })).rejects.toEqual(refusal("invalid_input", /one row/));
  await asker.api.rooms.share.mutate({ roomId, everyone: "commenter" });
  await expect(pin(third, roomId, query)).rejects.toEqual(refusal("forbidden"));
  await expect(edit(third, { version: 2 })).rejects.toEqual(refusal("forbidden"));
  expect(await third.api.liveBlocks.list.query({ roomId })).toHaveLength(1);

  const { id: otherId } = await third.api.rooms.create.mutate({ title: "Other" });
  expect((await watchLive(third, otherId, liveBlockId)).latest()).toBeNull();
  const adopt = (member) => member.api.liveBlocks.adopt.mutate({ liveBlockId, roomId: otherId });
  expect((await watchLive(third, otherId, (await adopt(third)).id)).latest()).toMatchObject({ title: "Levels" });
  await expect(adopt(asker)).rejects.toEqual(refusal("not_found"));
  await asker.api.rooms.share.mutate({ roomId, everyone: null });
  await expect(adopt(third)).rejects.toEqual(refusal("not_found", /not shared/));
});

test("a duplicate's block is its own, and outlasts the room that it came from", async () => {
  const { asker, third, roomId } = await team();
  const query = { from: "payroll", select: [{ fn: "count" }] };
  const liveBlockId = await pin(asker, roomId, query);
  const { id: copyId } = await third.api.rooms.duplicate.mutate({ roomId });
  await asker.api.liveBlocks.edit.mutate({ liveBlockId, version: 1, query, title: "Later" });
  await asker.api.rooms.share.mutate({ roomId, everyone: null });
  expect(await lastLive(third, copyId)).toMatchObject({ title: "", display: "figure", result: { rows: [[5]] } });
});
