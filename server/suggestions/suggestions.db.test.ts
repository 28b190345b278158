import { expect, test } from "vitest";
import * as Y from "yjs";
import type { Script } from "../../test/mock-provider";
import { openRoom } from "../../test/room-client";
import { readsThenWrites, replies, selecting, settled, textAt, watchSuggestions } from "../../test/suggestions";
import { addAgent } from "../../test/test-agent";
import { ask, waitFor } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { inWorkspace } from "../platform/database";
import { changeDocument } from "../rooms/live-documents";
import { applySuggestion } from "./apply-suggestion";
import { loadSuggestions } from "./suggestion-store";

const host = testHost();

async function team(markdown: string, script: Script) {
  const workspace = await host.addWorkspace();
  const [ann, bob] = [await workspace.addMember("Ann", "admin"), await workspace.addMember("Bob")];
  const { id: roomId } = await ann.api.rooms.create.mutate({ title: "Plan", markdown, everyone: "editor" });
  const { provider } = await addAgent(host, ann, script);
  const client = await openRoom(bob, roomId);
  const text = async () => (await ann.api.blocks.exportRoom.query({ roomId })).markdown;
  const onSelection = (action: string, first: number, more = {}) =>
    ann.api.suggestions.ask.mutate({ roomId, agent: "helper", action, ...selecting(client, first), ...more });
  const inThread = async (member = ann) =>
    waitFor(member, (await member.api.threads.post.mutate({ roomId, agent: "helper", text: "Tidy up" })).runId);
  const type = async (index: number, at: number, words: string) => {
    textAt(client, index).insert(at, words);
    await expect.poll(client.isSaved).toBe(true);
  };
  const accept = (ids: string[], member = ann) => member.api.suggestions.accept.mutate({ roomId, ids });
  return { workspace, ann, bob, roomId, provider, client, text, onSelection, inThread, type, accept };
}

const idsOf = (listed: { id: string }[]) => listed.map(({ id }) => id);

test("a rewrite of a selection changes nothing until it is accepted, and keeps what was typed meanwhile", async () => {
  const { ann, bob, roomId, provider, client, text, onSelection, type, accept } = await team(
    "Not sent.\n\nWe **gonna** ship it on Friday.",
    replies("```markdown\nWe **will** ship it on Friday.\n```"),
  );
  const lists = await watchSuggestions(bob, roomId);
  const { id } = await onSelection("instruct", 1, { instruction: "Be formal" });
  await settled(ann, roomId);
  expect(provider.requests.join()).toMatch(/We \*\*gonna\*\* ship.*Be formal/);
  expect(provider.requests.join()).not.toMatch(/Not sent|"name":"write_room"/);
  await expect.poll(() => lists.at(-1)).toMatchObject([{ id, kind: "edit", ask: { instruction: "Be formal" } }]);

  await type(1, 20, "all ");
  const friday = Y.createRelativePositionFromTypeIndex(textAt(client, 1), 24);
  expect(await settled(bob, roomId)).toMatchObject([
    { state: "ready", before: "We **gonna** ship it on all Friday.", after: "We **will** ship it on all Friday." },
  ]);
  expect(await text()).toContain("gonna");
  expect(await accept([id], bob)).toEqual({ ids: [id], skipped: [] });
  expect(await text()).toBe("Not sent.\n\nWe **will** ship it on all Friday.");
  await expect.poll(client.text).toContain("will");
  expect(Y.createAbsolutePositionFromRelativePosition(friday, client.provider.document).index).toBe(23);
  await expect.poll(() => lists.at(-1)).toEqual([]);
});

test("one that no longer applies says so, changes nothing, and applies again once the words are back", async () => {
  const { ann, roomId, client, text, onSelection, type, accept } = await team(
    "Ship on Friday.\n\nEnd",
    replies("Ship on Monday."),
  );
  const { id } = await onSelection("rewrite", 0);
  await settled(ann, roomId);
  await type(0, 11, "x");
  expect(await settled(ann, roomId)).toMatchObject([
    { state: "stale", reason: expect.stringContaining("have changed") },
  ]);
  expect(await accept([id])).toEqual({
    ids: [],
    skipped: [{ id, reason: expect.stringContaining("no longer applies") }],
  });
  expect(await text()).toBe("Ship on Frixday.\n\nEnd");
  textAt(client, 0).delete(11, 1);
  await expect.poll(() => settled(ann, roomId)).toMatchObject([{ state: "ready" }]);
  client.body.delete(0);
  await expect
    .poll(() => settled(ann, roomId))
    .toMatchObject([{ state: "stale", reason: expect.stringContaining("removed") }]);
  expect((await ann.api.suggestions.reject.mutate({ roomId, ids: [id] })).ids).toEqual([id]);
  expect((await accept([id])).skipped).toEqual([{ id, reason: "It has been rejected already." }]);
});

test("several agent edits at once, accepted by two editors while a third types, lose and double nothing (P9)", async () => {
  const words = ["one", "two", "three", "four"];
  let runs = 0;
  const { ann, bob, roomId, client, text, inThread, accept } = await team(
    `${words.join(", ")}\n\nNotes`,
    readsThenWrites(([first]) => {
      const mine = words[runs++];
      return [
        { action: "replace", blocks: [first], markdown: words.join(", ").replace(mine, mine.toUpperCase()) },
        { action: "insert_after", blocks: [first], markdown: `below-${mine}` },
        { action: "append", markdown: `last-${mine}` },
      ];
    }),
  );
  await Promise.all([ann, bob, ann, bob].map(inThread));
  const ids = idsOf(await settled(ann, roomId));
  expect(ids).toHaveLength(12);

  const notes = textAt(client, 1);
  let typed = "Notes";
  const typing = setInterval(() => {
    notes.insert(notes.length, "z");
    typed += "z";
  }, 5);
  const outcomes = await Promise.all([
    ...ids.slice(0, 6).flatMap((id) => [accept([id], ann), accept([id], bob)]),
    accept(ids, ann),
    accept(ids.toReversed(), bob),
  ]).finally(() => clearInterval(typing));
  expect(outcomes.flatMap((outcome) => outcome.ids).sort()).toEqual(ids.toSorted());

  await expect.poll(client.isSaved).toBe(true);
  client.close();
  await host.stop();
  await host.start();
  const expected = ["ONE, TWO, THREE, FOUR", typed, ...words.flatMap((word) => [`below-${word}`, `last-${word}`])];
  await expect.poll(async () => (await text()).split("\n\n").sort()).toEqual(expected.sort());
  expect(await settled(ann, roomId)).toEqual([]);
});

test("an acceptance that a crash cut off, before or after its change, is finished once (P9)", async () => {
  const edits = ([a, b]: string[]) =>
    [a, b].map((id, n) => ({ action: "insert_after", blocks: [id], markdown: `new ${n}` }));
  const { ann, roomId, client, text, inThread, type } = await team("A\n\nB", readsThenWrites(edits));
  await inThread();
  const stored = await ann.act(() => inWorkspace((db) => loadSuggestions(db, { roomId })));
  await ann.act(() => changeDocument(roomId, (draft) => applySuggestion(draft, stored[0])));
  await expect.poll(client.text).toContain("new 0");
  await type(1, 0, "my ");
  await host.sql(`UPDATE "Suggestion" SET status = 'accepting' WHERE "roomId" = $1`, [roomId]);
  const job = { actor: { kind: "system", workspaceId: ann.workspaceId }, payload: { roomId, ids: idsOf(stored) } };
  await host.sql("SELECT enqueue_job('suggestion.accepting', $1::json, NULL, NULL)", [JSON.stringify(job)]);
  await expect.poll(() => settled(ann, roomId)).toEqual([]);
  expect(await text()).toBe("A\n\nmy new 0\n\nB\n\nnew 1");
});

test("write_room measures an edit against what the agent read, so it undoes nothing typed since", async () => {
  const room = await team(
    "Teh plan is good.\n\nDrop me.",
    readsThenWrites(async ([first, second]) => {
      await room.type(0, 12, "very ");
      const fix = { action: "replace", blocks: [first], markdown: "The plan is good." };
      return [
        fix,
        fix,
        { action: "delete", blocks: [second] },
        { action: "insert_before", blocks: [first], markdown: "# Plan" },
      ];
    }),
  );
  expect((await ask(room.ann, room.roomId, "Tidy up", "helper")).answer).toContain("suggested");
  const listed = await settled(room.ann, room.roomId);
  expect(listed).toHaveLength(3);
  await room.accept(idsOf(listed));
  expect(await room.text()).toMatch(/^# Plan\n\nThe plan is very good\.\n\n@helper Tidy up/);
});

test("a call with one bad edit suggests nothing, and tells the model why", async () => {
  const mistakes: [object, RegExp][] = [
    [{ action: "replace", blocks: ["made-up"], markdown: "x" }, /edit 2.*no block/],
    [{ action: "insert_after", markdown: "x" }, /edit 2.*names no block/],
    [{ action: "append" }, /edit 2.*no markdown/],
    [{ action: "move" }, /not valid/],
  ];
  let outcomes = [];
  const { ann, roomId, inThread } = await team("Text", ({ results }) => {
    outcomes = results.slice(1).map((result) => JSON.stringify(result));
    if (results.length === 0) return ["read_room", { blocks: true }];
    const [bad] = mistakes[outcomes.length] ?? [];
    return bad && ["write_room", { edits: [{ action: "delete", blocks: [results[0].blocks[0].id] }, bad] }];
  });
  await inThread();
  expect(outcomes).toEqual(mistakes.map(([, why]) => expect.stringMatching(why)));
  expect(await settled(ann, roomId)).toEqual([]);
});

test("read_room gives one text as before, or blocks that can be read on to the end", async () => {
  const calls = [{}, { blocks: true }, { blocks: true, skip: 1 }, { blocks: true, skip: 2 }];
  let seen = [];
  const { inThread } = await team(`One\n\n${"x".repeat(100_001)}\n\n- Three`, ({ results }) => {
    seen = results;
    return calls[results.length] && ["read_room", calls[results.length]];
  });
  await inThread();
  expect(Object.keys(seen[0])).toEqual(["title", "markdown", "truncated"]);
  expect(seen.slice(1)).toMatchObject([
    { blocks: [{ markdown: "One" }], truncated: true },
    { blocks: [{ fixed: true }], truncated: true },
    { blocks: [{ markdown: "- Three" }], truncated: false },
  ]);
});

test("a summary goes below its selection, and a reply that changes nothing has nothing to accept", async () => {
  const { ann, roomId, text, onSelection, accept } = await team("Long story.\n\nShort.", replies("Short."));
  const [summary, same] = [await onSelection("summarise", 0), await onSelection("rewrite", 1)];
  expect(await settled(ann, roomId)).toMatchObject([{ state: "ready" }, { state: "empty" }]);
  expect(await accept([summary.id, same.id])).toMatchObject({ ids: [summary.id], skipped: [{ id: same.id }] });
  expect(await text()).toBe("Long story.\n\nShort.\n\nShort.");
});

test("rejecting a suggestion that is still being written cancels its run", async () => {
  const { ann, bob, roomId, onSelection, accept } = await team("Text", ({ closed }) => closed.then(() => undefined));
  const { id, runId } = await onSelection("continue", 0);
  expect((await accept([id])).skipped).toEqual([{ id, reason: "The agent is still writing it." }]);
  await bob.api.suggestions.reject.mutate({ roomId, ids: [id] });
  expect((await waitFor(ann, runId)).status).toBe("cancelled");
});

test("asking needs an agent on a model and a selection of text", async () => {
  const { client, onSelection } = await team(`Text\n\n${"long ".repeat(4100)}`, replies("x"));
  await expect(onSelection("rewrite", 0, { agent: "analyst" })).rejects.toEqual(
    refusal("invalid_input", /Agents page/),
  );
  await expect(onSelection("instruct", 0)).rejects.toEqual(refusal("invalid_input", /Write what/));
  await expect(onSelection("rewrite", 1)).rejects.toEqual(refusal("too_large", /20,000/));
  await expect(onSelection("rewrite", 0, { head: "?" })).rejects.toEqual(refusal("conflict", /no longer there/));
  const head = selecting(client, 0).anchor;
  await expect(onSelection("rewrite", 0, { head })).rejects.toEqual(refusal("invalid_input", /no text/));
});

test("a commenter's agent can suggest and only an editor can accept; an outsider is told nothing", async () => {
  const { workspace, ann, bob, roomId, client, inThread, accept } = await team(
    "Text",
    readsThenWrites(() => [{ action: "append", markdown: "More" }]),
  );
  const [cat, selection] = [await workspace.addMember("Cat"), selecting(client, 0)];
  await ann.api.rooms.share.mutate({ roomId, everyone: null, people: [{ personId: bob.id, role: "commenter" }] });
  await inThread(bob);
  await inThread(ann);
  const [own, other] = idsOf(await settled(bob, roomId));
  await expect(accept([own], bob)).rejects.toEqual(refusal("forbidden"));
  const asking = bob.api.suggestions.ask.mutate({ roomId, agent: "helper", action: "rewrite", ...selection });
  await expect(asking).rejects.toEqual(refusal("forbidden"));
  await expect(bob.api.suggestions.reject.mutate({ roomId, ids: [other] })).rejects.toEqual(refusal("forbidden"));
  expect((await bob.api.suggestions.reject.mutate({ roomId, ids: [own] })).ids).toEqual([own]);

  await expect(cat.api.suggestions.list.query({ roomId })).rejects.toEqual(refusal("not_found"));
  const { id: elsewhere } = await cat.api.rooms.create.mutate({ title: "Mine" });
  expect((await cat.api.suggestions.accept.mutate({ roomId: elsewhere, ids: [other] })).ids).toEqual([]);
  expect(idsOf(await settled(ann, roomId))).toEqual([other]);
});
