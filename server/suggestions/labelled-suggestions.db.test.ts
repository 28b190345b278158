import { expect, test } from "vitest";
import type { Script } from "../../test/mock-provider";
import { openRoom } from "../../test/room-client";
import { readsThenWrites, selecting, settled, watchSuggestions } from "../../test/suggestions";
import { addAgent } from "../../test/test-agent";
import { payrollTeam, waitFor, watchBlocks } from "../../test/test-data";
import { testHost } from "../../test/test-host";

const host = testHost();
const bonuses: [string, unknown] = ["query", { from: "payroll", select: ["bonus"] }];

async function team(script: Script) {
  const { owner, asker, third, admin, payroll } = await payrollTeam(await host.addWorkspace());
  const { model } = await addAgent(host, admin, script);
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model });
  const markdown = "First.\n\nSecond.\n\nThird.";
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Plan", markdown, everyone: "editor" });
  const [client, lists] = [await openRoom(third, roomId), await watchSuggestions(third, roomId)];
  const blocks = watchBlocks(third, roomId);
  const text = async (member = owner) => (await member.api.blocks.exportRoom.query({ roomId })).markdown;
  const inThread = async (isPrivate = false) =>
    waitFor(owner, (await owner.api.threads.post.mutate({ roomId, agent: "helper", text: "Go", isPrivate })).runId);
  const thirdReceived = () => [...third.received, Buffer.concat(client.received)].join();
  return { owner, asker, third, payroll, roomId, client, lists, blocks, text, inThread, thirdReceived };
}

const scattered = ([first, second, last]: string[]) => [
  { action: "replace", blocks: [first], markdown: "planted-one" },
  { action: "insert_before", blocks: [second], markdown: "planted-two" },
  { action: "delete", blocks: [last] },
];

test("a labelled run's edits become one sealed block at a place that the host chose, unknown to outsiders until then (P6)", async () => {
  const { owner, asker, third, payroll, roomId, client, lists, text, inThread, thirdReceived } = await team(
    readsThenWrites(scattered, bonuses),
  );
  const grantId = await payroll.grant(asker, ["bonus"]);
  const cleared = await watchSuggestions(asker, roomId);
  expect((await inThread()).answer).toContain("one sealed block");
  const [{ id, ...listed }, ...others] = await settled(owner, roomId);
  expect([listed, others]).toMatchObject([{ insertsSealed: true, after: "planted-one\n\nplanted-two" }, []]);
  await expect.poll(() => cleared.at(-1)).toMatchObject([{ id }]);
  await owner.api.grants.revoke.mutate({ grantId });
  await expect.poll(() => cleared.at(-1)).toEqual([]);

  expect(await settled(third, roomId)).toEqual([]);
  for (const verb of ["accept", "reject"]) {
    const { skipped } = await third.api.suggestions[verb].mutate({ roomId, ids: [id, roomId] });
    expect(skipped.map(({ reason }) => reason)).toEqual(Array(2).fill("This room has no such suggestion."));
  }
  await Promise.all([1, 2].map(() => owner.api.suggestions.accept.mutate({ roomId, ids: [id] })));
  expect(await text()).toBe("First.\n\nSecond.\n\nThird.\n\nplanted-one\n\nplanted-two");
  expect(await text(third)).toMatch(/^First\.\n\nSecond\.\n\nThird\.\n\n> Sealed block by helper[^\n]*bonus[^\n]*$/);
  await expect.poll(client.text).toContain("sealedblock");
  expect(lists).toEqual([[]]);
  expect(thirdReceived()).not.toContain("planted");
  expect(owner.received.join()).toContain("planted");
  expect((await host.sql(`SELECT j::text FROM "JournalEntry" j`)).map(({ j }) => j).join()).not.toContain("planted");
});

test("a labelled answer on a selection is inserted sealed below it, and replaces nothing (P6)", async () => {
  const { owner, third, roomId, client, lists, text, thirdReceived } = await team(({ results, say }) => {
    say(results.length === 0 ? "Let me look." : "planted figures");
    return results.length === 0 ? bonuses : undefined;
  });
  const { id } = await owner.api.suggestions.ask.mutate({
    roomId,
    agent: "helper",
    action: "rewrite",
    ...selecting(client, 1),
  });
  expect(await settled(owner, roomId)).toMatchObject([{ state: "ready", insertsSealed: true }]);
  expect(await settled(third, roomId)).toEqual([{ id, agent: "helper", person: "Fiona", state: "sealed" }]);
  expect((await third.api.suggestions.accept.mutate({ roomId, ids: [id] })).skipped[0].reason).toContain(
    "sealed to you",
  );
  await owner.api.suggestions.accept.mutate({ roomId, ids: [id] });
  expect(await text()).toMatch(/^First\.\n\nSecond\.\n\nplanted figures\n\n\| bonus[^]*\n\nThird\.$/);
  expect(await text(third)).toMatch(/^First\.\n\nSecond\.\n\n> Sealed block.*\n\nThird\.$/);
  await expect.poll(() => lists).toMatchObject([[], [{ kind: "answer", labelled: false }], []]);
  expect(thirdReceived()).not.toMatch(/planted|731000/);
});

test("a labelled run cannot delete, and a private thread's run is labelled by its person (P6)", async () => {
  let edits = (ids: string[]) => scattered(ids).slice(2);
  const { owner, third, roomId, lists, inThread, thirdReceived } = await team(readsThenWrites((ids) => edits(ids)));
  expect((await inThread(true)).answer).toContain("change nothing else");
  edits = scattered;
  await inThread(true);
  expect(await settled(owner, roomId)).toMatchObject([{ insertsSealed: true }]);
  expect([await settled(third, roomId), lists]).toEqual([[], [[]]]);
  expect(thirdReceived()).not.toContain("planted");
});

test("what a run suggested before it read a dataset stays an ordinary edit", async () => {
  const write: [string, unknown] = ["write_room", { edits: [{ action: "append", markdown: "Open to all" }] }];
  const { third, roomId, inThread } = await team(readsThenWrites(scattered, write, bonuses));
  await inThread();
  expect(await settled(third, roomId)).toMatchObject([{ state: "ready", after: "Open to all" }]);
});
