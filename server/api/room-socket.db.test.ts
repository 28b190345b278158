import { once } from "node:events";
import { OutgoingMessage } from "@hocuspocus/server";
import { beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { NO_ACCESS, ROOM_SOCKET_PATH } from "@/lib/editor/room-socket";
import { connectRoom, openRoom } from "../../test/room-client";
import { type TestMember, testHost } from "../../test/test-host";
import { sandboxes } from "../runs/sandboxes";
import { readDocument } from "../rooms/documents";

const host = testHost();
let ada: TestMember, ben: TestMember, eve: TestMember;
beforeAll(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben] = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
  eve = await (await host.addWorkspace()).addMember("Eve", "admin");
});

const newRoom = async (everyone?: "viewer" | "editor") =>
  (await ada.api.rooms.create.mutate({ title: "Plan", markdown: "planted-4711", everyone })).id;
const markdownOf = async (roomId: string) => (await ada.act(() => readDocument(roomId))).toMarkdown(String);

/** Resolves once the server has handled, and answered, all that this client sent before. */
async function roundTrip({ provider }) {
  provider.synced = false;
  provider.forceSync();
  await expect.poll(() => provider.isSynced).toBe(true);
}

test("two editors who write at once end with the same text", async () => {
  const roomId = await newRoom("editor");
  const clients = await Promise.all([openRoom(ada, roomId), openRoom(ben, roomId)]);
  for (let line = 0; line < 20; line++) clients.forEach((client, who) => client.addParagraph(`line ${who}-${line}`));
  for (const client of clients) await expect.poll(() => client.body.length).toBe(41);
  expect(clients[0].text()).toBe(clients[1].text());
});

test("a colleague without a share and another workspace's admin get no byte of a room that is in memory", async () => {
  const roomId = await newRoom();
  const insider = await openRoom(ada, roomId);
  expect(Buffer.concat(insider.received).includes("planted-4711")).toBe(true);
  for (const outsider of [connectRoom(ben, roomId), connectRoom(eve, roomId), connectRoom(ada, "no-such-room")]) {
    outsider.addParagraph("intruded");
    await expect.poll(() => outsider.closeCodes).toContain(NO_ACCESS);
    expect(outsider.received).toEqual([]);
  }
  expect(await markdownOf(roomId)).toBe("planted-4711");
});

test("a socket that was let into one room does not carry another", async () => {
  const [open, closed] = [await newRoom("editor"), await newRoom()];
  await openRoom(ada, closed);
  const client = await openRoom(ben, open);
  client.provider.configuration.name = closed;
  await client.provider.sendToken();
  client.provider.startSync();
  client.provider.configuration.name = open;
  await roundTrip(client);
  expect(Buffer.concat(client.received).includes(closed)).toBe(false);
});

test("a viewer follows the text, and their edits go nowhere until they become an editor", async () => {
  const roomId = await newRoom("viewer");
  const [editor, viewer] = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  viewer.addParagraph("by the viewer");
  editor.addParagraph("by the editor");
  await expect.poll(viewer.text).toContain("by the editor");
  await roundTrip(viewer);
  expect(await markdownOf(roomId)).toBe("planted-4711\n\nby the editor");
  expect(viewer.isSaved()).toBe(false);

  await ada.api.rooms.share.mutate({ roomId, everyone: "editor" });
  await expect.poll(viewer.isSaved).toBe(true);
  await expect.poll(editor.text).toContain("by the viewer");
});

test("an open socket becomes read-only, and then closes, as its person's access shrinks", async () => {
  const roomId = await newRoom("editor");
  const [owner, guest] = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  await ada.api.rooms.share.mutate({ roomId, everyone: "viewer" });
  await expect.poll(() => guest.provider.authorizedScope).toBe("readonly");
  guest.addParagraph("too late");
  await roundTrip(guest);
  expect(await markdownOf(roomId)).toBe("planted-4711");

  await ada.api.rooms.share.mutate({ roomId, everyone: null });
  await expect.poll(() => guest.closeCodes).toContain(NO_ACCESS);
  owner.addParagraph("afterwards-0815");
  await expect.poll(owner.isSaved).toBe(true);
  expect(Buffer.concat(guest.received).includes("afterwards-0815")).toBe(false);
  expect(owner.closeCodes).toEqual([]);

  await ada.api.rooms.delete.mutate({ roomId });
  await expect.poll(() => owner.closeCodes).toContain(NO_ACCESS);
});

test("a caret carries its person's own name, and leaves with them", async () => {
  const roomId = await newRoom("viewer");
  const [watcher, guest] = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  const seen = () => watcher.provider.awareness?.getStates().get(guest.provider.document.clientID);
  const position = { tname: "default", assoc: 0 };
  const cursor = { anchor: position, head: position };
  guest.provider.awareness?.setLocalState({ user: { id: ada.id, name: "Ada" }, cursor });
  await expect.poll(seen).toEqual({ user: { id: ben.id, name: "Ben" }, cursor });
  guest.provider.setAwarenessField("cursor", { anchor: 1, head: {} });
  await expect.poll(seen).toEqual({ user: { id: ben.id, name: "Ben" }, cursor: null });
  guest.socket.disconnect();
  await expect.poll(seen).toBeUndefined();
});

test("a visitor gives the room its sandbox, and someone who is refused does not", async () => {
  const roomId = await newRoom();
  const refused = connectRoom(ben, roomId);
  await expect.poll(() => refused.closeCodes).toContain(NO_ACCESS);
  expect(sandboxes().status(roomId).state).toBe("off");
  const visitor = await openRoom(ada, roomId);
  await expect.poll(() => sandboxes().status(roomId).state).toBe("ready");
  visitor.close();
  await expect.poll(() => sandboxes().status(roomId).state).toBe("off");
});

test("no visitor can tell another that their edits are saved", async () => {
  const roomId = await newRoom("viewer");
  const [editor, viewer] = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  viewer.socket.send(new OutgoingMessage(roomId).writeBroadcastStateless("987654").toUint8Array());
  await roundTrip(viewer);
  await roundTrip(editor);
  expect(Buffer.concat(editor.received).includes("987654")).toBe(false);
});

test("bytes that are no message close the socket, and the room goes on", async () => {
  const roomId = await newRoom("editor");
  const raw = new WebSocket(host.url.replace("http", "ws") + ROOM_SOCKET_PATH, { headers: ben.headers });
  await once(raw, "open");
  raw.send(Buffer.from([200, 1]));
  expect((await once(raw, "close"))[0]).toBe(NO_ACCESS);

  const client = await openRoom(ben, roomId);
  client.socket.send(new Uint8Array([200, 1]));
  await expect.poll(() => client.closeCodes).toEqual([1007]);
  client.addParagraph("still here");
  await expect.poll(client.isSaved).toBe(true);
});

test.each([
  ["viewer", false, false],
  ["commenter", true, false],
  ["editor", true, true],
] as const)("the %s role reads on the socket (comments: %s, writes: %s)", async (role, comments, writes) => {
  const roomId = await newRoom();
  const share = (given) => ada.api.rooms.share.mutate({ roomId, people: [{ personId: ben.id, role: given }] });
  await share(role);
  const guest = await openRoom(ben, roomId);
  expect(guest.text()).toContain("planted-4711");
  guest.body.delete(0);
  guest.addParagraph("rewritten");
  await roundTrip(guest);
  expect(await markdownOf(roomId)).toBe(writes ? "rewritten" : "planted-4711");
  const commented = await ben.api.comments.add.mutate({ roomId, text: "Why?" }).then(
    () => "added",
    ({ data }) => data.code,
  );
  expect(commented).toBe(comments ? "added" : "forbidden");
  await share(null);
  await expect.poll(() => guest.closeCodes).toContain(NO_ACCESS);
});
