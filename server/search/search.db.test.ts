import { expect, test } from "vitest";
import { callsThenEchoes } from "../../test/mock-provider";
import { BONUSES } from "../../test/payroll";
import { openRoom } from "../../test/room-client";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";

const host = testHost();
const find = (member: TestMember, text: string) => member.api.search.find.query({ text });
const titles = async (member: TestMember, text: string) => (await find(member, text)).map(({ title }) => title);
const addRoom = async (member: TestMember, title: string, markdown: string, everyone?: "editor") =>
  (await member.api.rooms.create.mutate({ title, markdown, everyone })).id;

test("words are found in any script and spelling, best first, and a search's own text stays text", async () => {
  const ann = await (await host.addWorkspace()).addMember("Ann");
  await addRoom(ann, "Budget plan", "Nothing yet.");
  await addRoom(ann, "Notes", "The **bud**get plan for Zürich.\n\n来年度の予算について");
  await addRoom(ann, "Scattered", "A plan.\n\n- 100% of the budget");

  expect(await titles(ann, "BUDGET plan")).toEqual(["Budget plan", "Notes", "Scattered"]);
  expect(await titles(ann, '"budget plan"')).toEqual(["Budget plan", "Notes"]);
  expect(await find(ann, "予算")).toMatchObject([{ snippet: "来年度の予算について", marks: [[4, 6]] }]);
  expect(await titles(ann, "notes zurich")).toEqual(["Notes"]);
  expect(await titles(ann, "%")).toEqual(["Scattered"]);
  for (const text of ["b_dget", "' OR 1=1 --", "\\", '""', "\u200b"]) expect(await find(ann, text)).toEqual([]);
  await expect(find(ann, [..."abcdefghijklm"].join(" "))).rejects.toEqual(refusal("invalid_input", /12 words/));
});

test("searches that race to index the same new rooms all answer", async () => {
  const ann = await (await host.addWorkspace()).addMember("Ann");
  for (let count = 0; count < 8; count++) await addRoom(ann, `Room ${count}`, "word");
  await host.sql(`DELETE FROM "RoomText" WHERE "workspaceId" = $1`, [ann.workspaceId]);
  for (const hits of await Promise.all(Array.from({ length: 6 }, () => find(ann, "word"))))
    expect(hits).toHaveLength(8);
});

test("an edit is found as soon as it is saved, and only by those who can open its room", async () => {
  const workspace = await host.addWorkspace();
  const [ann, admin] = [await workspace.addMember("Ann"), await workspace.addMember("Root", "admin")];
  const roomId = await addRoom(ann, "Mine", "before");
  expect(await titles(ann, "before")).toEqual(["Mine"]);
  const room = await openRoom(ann, roomId);
  room.body.delete(0, 1);
  room.addParagraph("afterwards");
  await expect.poll(room.isSaved).toBe(true);
  expect([await titles(ann, "before"), await titles(ann, "afterwards")]).toEqual([[], ["Mine"]]);

  expect([await find(admin, "afterwards"), await find(admin, "mine")]).toEqual([[], []]);
  await ann.api.rooms.share.mutate({ roomId, everyone: "viewer" });
  expect(await titles(admin, "afterwards")).toEqual(["Mine"]);
});

test("sealed content is found only by those who cover it, and changes nothing in anyone else's results (P6)", async () => {
  const { owner, asker, third, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  for (let count = 0; count < 21; count++) await addRoom(asker, `Team ${count}`, "Engineering", "editor");
  const before = await find(third, "engineering");
  const { blockId } = await ask(owner, roomId, "average bonus by department");
  await owner.api.threads.post.mutate({ roomId, isPrivate: true, text: "a private word" });

  expect(await find(owner, "7310004")).toMatchObject([{ roomId, blockId, snippet: "Engineering · 7310004" }]);
  expect(await find(third, "7310004")).toEqual([]);
  expect(await find(third, "engineering")).toEqual(before);
  expect(await find(third, "private word")).toEqual([]);
  expect(third.received.join()).not.toMatch(BONUSES);

  const grantId = await payroll.grant(third, ["bonus"]);
  expect(await find(third, "7,310,004")).toMatchObject([{ marks: [[14, 21]] }]);
  await owner.api.grants.revoke.mutate({ grantId });
  expect(await find(third, "7310004")).toEqual([]);
});

test("an agent in a shared room searches no room that one of its people cannot open, and no sealed block (P6)", async () => {
  const { owner, third, admin, roomId } = await payrollTeam(await host.addWorkspace());
  const other = await addRoom(owner, "Open", "Engineering is hiring", "editor");
  await addRoom(owner, "Closed", "Engineering is closing");
  await ask(owner, roomId, "average bonus by department");
  const { provider } = await addAgent(host, admin, callsThenEchoes(["search", { text: "engineering" }]));

  const { runId, answer } = await ask(owner, roomId, "look", "helper");
  expect(answer).toContain("is hiring");
  expect(provider.requests.join()).not.toMatch(/is closing|731000/);
  await owner.api.rooms.share.mutate({ roomId: other, everyone: null });
  await expect(third.api.runs.wait.query({ runId })).rejects.toEqual(refusal("access_denied"));

  const alone = await owner.api.threads.post.mutate({ roomId, isPrivate: true, agent: "helper", text: "look" });
  await expect
    .poll(async () => (await owner.api.runs.wait.query({ runId: alone.runId })).answer)
    .toContain("is closing");
});
