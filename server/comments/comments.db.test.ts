import { expect, test } from "vitest";
import * as Y from "yjs";
import { documentText } from "../../lib/comments/document-text";
import { callsThenEchoes } from "../../test/mock-provider";
import { BONUSES } from "../../test/payroll";
import { openRoom } from "../../test/room-client";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam, waitFor, watchBlocks } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";

const host = testHost();
const PLAN = "Ship the **beta** in March.\n\nHire in March.";

async function team() {
  const workspace = await host.addWorkspace();
  const [owner, cleo, vic, root] = await Promise.all([
    ...["Olga", "Cleo", "Vic"].map((name) => workspace.addMember(name)),
    workspace.addMember("Root", "admin"),
  ]);
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Plan", markdown: PLAN });
  const people = [
    { personId: cleo.id, role: "commenter" },
    { personId: vic.id, role: "viewer" },
  ] as const;
  await owner.api.rooms.share.mutate({ roomId, people });
  return { owner, cleo, vic, root, roomId, list: () => vic.api.comments.list.query({ roomId }) };
}

function anchorOn(body: Y.XmlFragment, words: string) {
  const { text, anchorAt } = documentText(body);
  return anchorAt({ from: text.indexOf(words), to: text.indexOf(words) + words.length });
}

test("a commenter starts a thread, and each person changes only what is theirs", async () => {
  const { owner, cleo, vic, root, roomId, list } = await team();
  const text = "<b>Why?</b> '; --";
  const { threadId, commentId } = await cleo.api.comments.add.mutate({ roomId, text, on: { words: "the beta" } });
  const reply = await owner.api.comments.reply.mutate({ threadId, text: "Because." });
  const comments = [{ text, author: { name: "Cleo" }, mayEdit: false, mayDelete: false }, { text: "Because." }];
  expect(await list()).toMatchObject([{ quote: "the beta", resolved: null, comments }]);

  const everything = { roomId, threadId, commentId, text: "x", moves: [] };
  for (const route of ["add", "reply", "edit", "delete", "resolve", "move"]) {
    await expect(vic.api.comments[route].mutate(everything)).rejects.toEqual(refusal("forbidden"));
    await expect(root.api.comments[route].mutate(everything)).rejects.toEqual(refusal("not_found"));
  }
  for (const route of ["list", "details"])
    await expect(root.api.comments[route].query({ roomId })).rejects.toEqual(refusal("not_found"));
  await expect(cleo.api.comments.move.mutate(everything)).rejects.toEqual(refusal("forbidden"));
  await expect(cleo.api.comments.delete.mutate(reply)).rejects.toEqual(refusal("forbidden"));
  await expect(owner.api.comments.edit.mutate(everything)).rejects.toEqual(refusal("forbidden"));
  await expect(cleo.api.comments.edit.mutate({ commentId, text: " " })).rejects.toEqual(refusal("invalid_input"));

  await cleo.api.comments.edit.mutate({ commentId, text: "Why March?" });
  await cleo.api.comments.resolve.mutate({ threadId });
  expect(await list()).toMatchObject([
    { resolved: { by: { name: "Cleo" } }, comments: [{ text: "Why March?", isEdited: true }, { isEdited: false }] },
  ]);
  await Promise.all(["a", "b", "c"].map((each) => cleo.api.comments.reply.mutate({ threadId, text: each })));
  await cleo.api.comments.delete.mutate({ commentId });
  const [{ resolved, comments: left }] = await list();
  expect([resolved, left.map((each) => each.text).sort()]).toEqual([null, ["Because.", "a", "b", "c"]]);
  for (const { id } of left) await owner.api.comments.delete.mutate({ commentId: id });
  expect(await list()).toEqual([]);
});

test("an anchor follows edits, survives its text being written anew, and keeps its quote once that is gone", async () => {
  const { owner, cleo, roomId, list } = await team();
  const add = (on) => cleo.api.comments.add.mutate({ roomId, text: "Hm", on });
  await expect(add({ words: "April" })).rejects.toEqual(refusal("not_found", /does not hold/));
  await expect(add({ words: "March" })).rejects.toEqual(refusal("invalid_input", /2 times/));
  await expect(add({ words: "March", occurrence: 3 })).rejects.toEqual(refusal("invalid_input", /2 times/));

  const room = await openRoom(owner, roomId);
  const anchor = anchorOn(room.body, "beta in March");
  const detached = async () => {
    await expect.poll(room.isSaved).toBe(true);
    return (await cleo.api.comments.details.query({ roomId })).detachedIds;
  };
  room.body.get(0).get(0).insert(0, "First: ");
  const { threadId } = await add({ anchor });
  room.body.delete(0);
  expect(await detached()).toEqual([threadId]);
  await expect(add({ anchor })).rejects.toEqual(refusal("conflict", /no longer/));
  room.addParagraph("Ship the beta in March.");
  expect(await detached()).toEqual([]);

  room.body.delete(1);
  room.addParagraph("Ship the beta in May.");
  expect(await detached()).toEqual([threadId]);
  await owner.api.comments.move.mutate({ roomId, moves: [{ threadId, anchor: anchorOn(room.body, "beta in May") }] });
  expect(await detached()).toEqual([]);
  expect(await list()).toMatchObject([{ quote: "beta in March", anchor: { clue: { text: "beta in May" } } }]);
});

test("a planted value in an agent's reply reaches no outsider's comments, notifications or runs (P6)", async () => {
  const { owner, third, admin, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  const { provider, model } = await addAgent(host, admin, callsThenEchoes(["list_datasets", {}]));
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model, includesLocked: false });
  const room = await openRoom(owner, roomId);
  room.addParagraph("Above");
  await expect.poll(room.isSaved).toBe(true);
  await ask(owner, roomId, "total bonus by name");
  room.addParagraph("Below");
  await expect.poll(room.isSaved).toBe(true);

  const seen = watchBlocks(third, roomId);
  const { text, anchorAt } = documentText(room.body);
  const on = { anchor: anchorAt({ from: 0, to: text.length }) };
  const { threadId } = await third.api.comments.add.mutate({ roomId, text: "Is this right?", on });
  const { runIds } = await owner.api.comments.reply.mutate({
    threadId,
    text: "Look, @Sam: @analyst average bonus by department",
  });
  expect((await waitFor(owner, runIds[0])).status).toBe("succeeded");
  expect(JSON.stringify(await owner.api.comments.details.query({ roomId }))).toContain("7310004");

  // Not even the cleared asker's own run is given the sealed reply, since that would raise its label.
  for (const member of [third, owner]) {
    const asked = await member.api.comments.reply.mutate({ threadId, text: "What did it say, @helper?" });
    expect((await waitFor(third, asked.runIds[0])).status).toBe("succeeded");
  }
  expect(provider.requests.at(-1)).toMatch(/Above.*Below.*Is this right\?.*sealed.*What did it say, @helper\?/);
  expect(provider.requests.join()).not.toMatch(BONUSES);

  const [thread] = await third.api.comments.list.query({ roomId });
  expect(thread.quote).toBe("Above\n@analyst total bonus by name\nBelow");
  const { replies } = await third.api.comments.details.query({ roomId });
  expect(replies.map(({ state }) => state)).toEqual(["sealed", "open", "open"]);
  expect(thread.comments[2].blockId).toBe(replies[0].id);
  const notifications = await third.api.notifications.list.query({});
  expect(notifications.map(({ kind }) => kind)).toEqual(["reply", "comment_mention"]);
  await expect.poll(() => seen.history.map(({ id }) => id)).toContain(replies[2].id);
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("an edit asks only a newly named agent, and deleting a waiting reply withdraws its request", async () => {
  const { owner, asker, roomId } = await payrollTeam(await host.addWorkspace());
  const { commentId } = await asker.api.comments.add.mutate({ roomId, text: "total bonus" });
  const { runIds } = await asker.api.comments.edit.mutate({ commentId, text: "total bonus, @analyst?" });
  expect(await waitFor(asker, runIds[0])).toMatchObject({ waiting: { fields: ["bonus"] } });
  expect((await asker.api.comments.edit.mutate({ commentId, text: "@analyst total level" })).runIds).toEqual([]);

  const reply = { commentId: (await asker.api.comments.list.query({ roomId }))[0].comments[1].id };
  await expect(asker.api.comments.edit.mutate({ ...reply, text: "x" })).rejects.toEqual(refusal("forbidden"));
  await asker.api.comments.delete.mutate(reply);
  expect((await asker.api.comments.details.query({ roomId })).replies).toEqual([]);
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "withdrawn" }]);
});
