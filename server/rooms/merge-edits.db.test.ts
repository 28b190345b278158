import { beforeAll, expect, test } from "vitest";
import * as Y from "yjs";
import { NO_ACCESS, PERSON_PARAMETER } from "@/lib/editor/room-socket";
import { BODY_FIELD } from "@/lib/editor/schema";
import { buildNode } from "@/lib/editor/tree";
import { connectRoom, openRoom } from "../../test/room-client";
import { type TestMember, testHost } from "../../test/test-host";

const host = testHost();
let ada: TestMember, ben: TestMember;
beforeAll(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben] = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
});

const newRoom = async () =>
  (await ada.api.rooms.create.mutate({ title: "Plan", markdown: "A", everyone: "editor" })).id;
const exported = async (roomId: string) => (await ada.api.blocks.exportRoom.query({ roomId })).markdown.trim();
const merge = (sender: TestMember, roomId: string, updates: string[], personId = sender.id) =>
  sender.api.history.mergeEdits.mutate({ roomId, personId, updates });

/** Types each piece at the end of the first line, away from the server, and gives an update for each. */
async function typeOffline(roomId: string, ...pieces: string[]) {
  const client = await openRoom(ben, roomId);
  const copy = new Y.Doc();
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(client.provider.document));
  client.close();
  const updates: string[] = [];
  copy.on("update", (update) => updates.push(Buffer.from(update).toString("base64")));
  const line = copy.getXmlFragment(BODY_FIELD).get(0).get(0);
  for (const piece of pieces) line.insert(line.length, piece);
  return updates;
}

test("kept edits merge once, under their author's name, and reach an open room", async () => {
  const roomId = await newRoom();
  const updates = await typeOffline(roomId, " late", " edit");
  const reader = await openRoom(ada, roomId);
  reader.addParagraph("Meanwhile");
  for (const time of ["once", "twice"]) expect(await merge(ben, roomId, updates), time).toEqual({ outcome: "saved" });
  await expect.poll(reader.text).toBe("<paragraph>A late edit</paragraph><paragraph>Meanwhile</paragraph>");
  const { recent } = await ada.api.history.list.query({ roomId });
  expect(recent.authors.map(({ name }) => name)).toContain("Ben");
  await ada.api.rooms.share.mutate({ roomId, everyone: "viewer" });
  expect(await merge(ben, roomId, updates)).toEqual({ outcome: "saved" });
});

test("kept edits are refused from another person, a reader and an outsider, and when damaged", async () => {
  const roomId = await newRoom();
  const updates = await typeOffline(roomId, " late");
  expect(await merge(ada, roomId, updates, ben.id)).toEqual({ outcome: "other_person" });
  await expect(merge(ben, roomId, [...updates, "/////w=="])).rejects.toThrow("damaged");
  await ada.api.rooms.share.mutate({ roomId, everyone: "commenter" });
  expect(await merge(ben, roomId, updates)).toEqual({ outcome: "read_only", title: "Plan" });
  await ada.api.rooms.share.mutate({ roomId, everyone: null });
  expect(await merge(ben, roomId, updates)).toEqual({ outcome: "no_access" });
  expect(await exported(roomId)).toBe("A");
});

test("a socket that was meant for one person does not open for another", async () => {
  const client = connectRoom(ada, await newRoom(), `?${PERSON_PARAMETER}=${ben.id}`);
  await expect.poll(() => client.closeCodes).toContain(NO_ACCESS);
  expect(client.received).toEqual([]);
});

test("an edit that was called saved while the one before it was missing survives a restart (P9)", async () => {
  const roomId = await newRoom();
  const [first, second] = await typeOffline(roomId, " one", " two");
  expect(await merge(ben, roomId, [second])).toEqual({ outcome: "saved" });
  await host.stop();
  await host.start();
  await merge(ben, roomId, [first]);
  expect(await exported(roomId)).toBe("A one two");
});

test("what the schema does not know is exported as its words, and outlives the server's own edits", async () => {
  const roomId = await newRoom();
  const client = await openRoom(ada, roomId);
  const text = (words: string, formats = {}) => ({ runs: [{ text: words, formats }] });
  const element = (type: string, ...children) => ({ type, attrs: {}, children });
  const line = element("paragraph", text("Bright ", { highlight: {} }), element("emoji"));
  client.body.push(
    [element("poll", element("option", text("Soup")), element("option", text("Salad"))), line].map(buildNode),
  );
  await expect.poll(client.isSaved).toBe(true);
  const whole = client.text();
  expect(await exported(roomId)).toMatch(/^A\n\nSoup\n\nSalad\n\nBright \\?\[emoji\\?\]$/);
  const { previous } = await ada.api.history.restore.mutate({ roomId, version: 1 });
  await expect.poll(client.text).toBe("<paragraph>A</paragraph>");
  await ada.api.history.restore.mutate({ roomId, version: previous });
  await expect.poll(client.text).toBe(whole);
});
