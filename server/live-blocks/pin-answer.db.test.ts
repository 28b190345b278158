import { expect, test } from "vitest";
import { callsThenEchoes } from "../../test/mock-provider";
import { connectLive, outsideDatabase } from "../../test/outside-database";
import { BONUSES } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { BONUS_BY_DEPARTMENT, lastLive, pin, watchLive } from "../../test/test-live-blocks";
import { update } from "../../test/test-update";

const host = testHost();

async function answer(member, roomId, question, agent?) {
  const { runId } = await ask(member, roomId, question, agent);
  return (await host.sql(`SELECT "blockId" FROM "Run" WHERE id = $1`, [runId]))[0].blockId;
}
const pinAnswer = async (member, blockId) =>
  (await member.api.liveBlocks.pinAnswer.mutate({ blockId, append: true })).id;

async function teamWithAgent(...calls: [string, unknown][]) {
  const cast = await payrollTeam(await host.addWorkspace());
  const { model, provider } = await addAgent(host, cast.admin, callsThenEchoes(...calls));
  const allow = (datasetId) => cast.owner.api.datasets.allow.mutate({ datasetId, model, includesLocked: false });
  await allow(cast.payroll.id);
  return { ...cast, provider, allow };
}

test("the owner's answer is sealed to the sales lead, and its pinned query gives them the Sales rows", async () => {
  const { owner, third, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  await payroll.grant(third, ["department", "bonus"], { department: ["Sales"] });
  const blockId = await answer(owner, roomId, "average bonus by department");
  await expect(pinAnswer(third, blockId)).rejects.toEqual(refusal("access_denied"));
  await pinAnswer(owner, blockId);
  expect(await lastLive(third, roomId)).toMatchObject({
    display: "bar",
    sources: [],
    result: { rows: [["Sales", 6420003]] },
  });
  expect((await lastLive(owner, roomId)).result.rows).toHaveLength(3);
});

test("a query that a run wrote after reading a cell is sealed by that cell, through edits and copies (P6)", async () => {
  const query = { from: "payroll", select: ["name"], where: [{ field: "name", op: "!=", value: "7310006" }] };
  const { owner, third, payroll, roomId } = await teamWithAgent(
    ["query", { from: "payroll", select: [{ fn: "max", field: "bonus" }] }],
    ["query", query],
    ["query", { from: "nothing" }],
  );
  const liveBlockId = await pinAnswer(owner, await answer(owner, roomId, "Who?", "helper"));
  expect(await lastLive(owner, roomId)).toMatchObject({ query, sources: [{ fields: [{ name: "bonus" }] }] });

  const seen = await watchLive(third, roomId, liveBlockId);
  expect(seen.latest()).toMatchObject({ state: "sealed", access: "requestable" });
  const edit = { liveBlockId, version: 1, query, title: "Not 7310006", display: "table" } as const;
  const { run, preview, edit: save } = third.api.liveBlocks;
  for (const attempt of [() => run.query(edit), () => preview.query(edit), () => save.mutate(edit)])
    await expect(attempt()).rejects.toEqual(refusal("access_denied"));
  await owner.api.liveBlocks.edit.mutate(edit);
  expect((await third.api.blocks.exportRoom.query({ roomId })).markdown).toContain("Sealed live block");

  const { id: copyRoomId } = await third.api.rooms.duplicate.mutate({ roomId });
  await third.api.rooms.share.mutate({ roomId: copyRoomId, everyone: "viewer" });
  expect(await lastLive(third, copyRoomId)).toMatchObject({ state: "sealed" });
  expect(await lastLive(owner, copyRoomId)).toMatchObject({ title: "Not 7310006" });
  expect(seen.history).toHaveLength(1);

  const [requestId] = (await third.api.liveBlocks.request.mutate({ liveBlockId })).ids;
  await expect.poll(() => seen.latest().access).toBe("requested");
  await third.api.requests.list.query();
  expect(third.received.join()).not.toMatch(BONUSES);
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(third, ["bonus"]) });
  await expect.poll(seen.latest).toMatchObject({ state: "open", title: "Not 7310006" });
  expect(third.received.join()).toMatch(BONUSES);
});

test("an agent that reads the room gets a placeholder, and a field's successor is never pinned for it", async () => {
  const { owner, payroll, roomId, provider } = await teamWithAgent(["read_room", {}]);
  await pin(owner, roomId, BONUS_BY_DEPARTMENT, { title: "planted" });
  const blockId = await answer(owner, roomId, "What is here?", "helper");
  expect(provider.requests.join()).toContain("Live block");
  expect(provider.requests.join()).not.toMatch(/planted|14620008/);
  await expect(pinAnswer(owner, blockId)).rejects.toEqual(refusal("not_found", /no query/));

  await payroll.grant(owner, ["department", "bonus"]);
  const stale = await answer(owner, roomId, "total bonus");
  await update(owner, payroll, "replace", "name,department\nAda,Sales\n");
  await update(owner, payroll, "replace", "name,department,bonus\nAda,Sales,77\n");
  await expect(pinAnswer(owner, stale)).rejects.toEqual(refusal("conflict", /"bonus"/));
});

test("a model's values reach neither an outside database nor, as a choice of fields, the journal (P6)", async () => {
  const query = { from: "staff", select: ["name"], where: [{ field: "name", op: "!=", value: "planted" }] };
  const { owner, roomId, allow } = await teamWithAgent(["query", query]);
  const outside = await outsideDatabase(host, "CREATE TABLE staff (name text); INSERT INTO staff VALUES ('Zoe')");
  const staff = await connectLive(owner, outside.connection, "staff");
  await allow(staff.id);
  const liveBlockId = await pinAnswer(owner, await answer(owner, roomId, "Who?", "helper"));
  await outside.sql("INSERT INTO staff VALUES ('Abe')");
  await owner.api.liveBlocks.edit.mutate({ liveBlockId, version: 1, query });
  await owner.api.liveBlocks.preview.query({ liveBlockId, query, display: "table" });
  expect(await lastLive(owner, roomId)).toMatchObject({ readsOutside: true, result: { rows: [["Abe"], ["Zoe"]] } });
  const journal = async () =>
    JSON.stringify(
      await host.sql(`SELECT body FROM "JournalEntry" WHERE "datasetId" = $1 AND type = 'query.allowed'`, [staff.id]),
    );
  expect(outside.wire.sent).not.toContain("planted");
  expect(await journal()).not.toContain("fieldIds");

  await pin(owner, roomId, query);
  await lastLive(owner, roomId);
  expect(outside.wire.sent).toContain("planted");
  expect(await journal()).toContain("fieldIds");

  await outside.sql("DROP TABLE staff");
  expect(await lastLive(owner, roomId)).toMatchObject({ result: null, error: expect.stringContaining("staff") });
});
