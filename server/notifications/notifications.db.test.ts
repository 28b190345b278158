import { expect, test } from "vitest";
import * as Y from "yjs";
import { itemKey } from "../../lib/comments/anchor";
import { openRoom } from "../../test/room-client";
import { refusal, testHost } from "../../test/test-host";
import { MAX_MENTIONS_A_MINUTE } from "./document-mention";

const host = testHost();

async function team() {
  const workspace = await host.addWorkspace();
  const [ann, bo, cy] = await Promise.all(["Ann", "Bo", "Cy"].map((name) => workspace.addMember(name)));
  const { id: roomId } = await ann.api.rooms.create.mutate({ title: "planted title" });
  const share = ({ id }, role) => ann.api.rooms.share.mutate({ roomId, people: [{ personId: id, role }] });
  await share(bo, "commenter");
  return { ann, bo, cy, roomId, share };
}

const inbox = (member) => member.api.notifications.list.query({});
const unread = (member) => member.api.notifications.unread.query();

async function watchTopics(member) {
  const batches = [];
  member.api.changes.watch.subscribe(undefined, { onData: (topics) => batches.push(topics) });
  await expect.poll(() => batches.length).toBeGreaterThan(0);
  return () => batches.slice(1).flat();
}

test("mentions and replies arrive once, follow their comment, and can be marked", async () => {
  const { ann, bo, roomId } = await team();
  const heard = await watchTopics(bo);
  const { threadId, commentId } = await ann.api.comments.add.mutate({ roomId, text: "@Bo @bo and @Ann" });
  await expect.poll(heard).toContain("notifications");
  await ann.api.comments.edit.mutate({ commentId, text: "Over to @Bo" });
  const path = `rooms/${roomId}?comment=${threadId}`;
  expect(await inbox(bo)).toMatchObject([
    { kind: "comment_mention", from: { name: "Ann" }, excerpt: "Over to @Bo", path },
  ]);
  expect(await inbox(ann)).toEqual([]);

  await bo.api.comments.reply.mutate({ threadId, text: "Done" });
  const last = await ann.api.comments.reply.mutate({ threadId, text: "Thanks @Bo" });
  expect(await inbox(ann)).toMatchObject([{ kind: "reply", excerpt: "Done", isRead: false }]);
  const [newest, older] = await inbox(bo);
  expect(await ann.api.notifications.mark.mutate({ ids: [newest.id] })).toEqual({ count: 0 });
  await bo.api.notifications.mark.mutate({ ids: [newest.id] });
  expect(await inbox(bo)).toMatchObject([{ id: older.id }, { excerpt: "Thanks @Bo", isRead: true }]);
  await bo.api.notifications.mark.mutate({ threadId });
  expect([await unread(bo), await unread(ann)]).toEqual([0, 1]);
  await bo.api.notifications.mark.mutate({ isRead: false });
  await ann.api.comments.delete.mutate(last);
  expect(await unread(bo)).toBe(1);
});

test("someone who cannot open the room gets no sign of a mention, and its author is told", async () => {
  const { ann, cy, roomId, share } = await team();
  const heard = await watchTopics(cy);
  const { warnings } = await ann.api.comments.add.mutate({ roomId, text: "planted words for @Cy" });
  expect(warnings).toEqual([expect.stringMatching(/^Cy cannot open this room/)]);
  expect([await inbox(cy), await unread(cy), await cy.api.notifications.mark.mutate({})]).toEqual([
    [],
    0,
    { count: 0 },
  ]);
  expect(cy.received.join()).not.toContain("planted");

  await share(cy, "viewer");
  await expect.poll(heard).toContain("rooms");
  expect(heard().filter((topic) => topic === "comments" || topic === "notifications")).toEqual([]);
  expect(await inbox(cy)).toMatchObject([{ room: { title: "planted title" }, excerpt: "planted words for @Cy" }]);
  await share(cy, null);
  expect([await inbox(cy), await unread(cy)]).toEqual([[], 0]);
});

test("a mention in the document must be there, notifies once, and is rate-limited", async () => {
  const { ann, bo, cy, roomId } = await team();
  const room = await openRoom(ann, roomId);
  room.addParagraph("Ask ");
  const insert = async (person, count = 1) => {
    const nodes = Array.from({ length: count }, () => new Y.XmlElement("personMention"));
    nodes.forEach((node) => node.setAttribute("id", person.id));
    room.body.toArray().at(-1).push(nodes);
    await expect.poll(room.isSaved).toBe(true);
    return itemKey(nodes[0]._item.id);
  };
  const report = (by, person, place?: string) =>
    by.api.notifications.mentioned.mutate({ roomId, personId: person.id, place });
  await expect(report(ann, bo)).rejects.toEqual(refusal("not_found", /does not mention Bo/));

  const place = await insert(bo);
  await expect(report(bo, bo, place)).rejects.toEqual(refusal("forbidden"));
  await Promise.all([place, place, "1-1", undefined].map((given) => report(ann, bo, given)));
  expect(await inbox(bo)).toMatchObject([{ kind: "document_mention", path: `rooms/${roomId}?mention=${place}` }]);
  expect((await report(ann, cy, await insert(cy))).warnings).toEqual([expect.stringMatching(/^Cy cannot open/)]);

  await insert(bo, MAX_MENTIONS_A_MINUTE);
  const outcomes = await Promise.allSettled(Array.from({ length: MAX_MENTIONS_A_MINUTE }, () => report(ann, bo)));
  const refused = refusal("rate_limited", /Bo was not notified/);
  expect(outcomes.flatMap(({ reason }) => reason ?? [])).toEqual([refused, refused]);
});
