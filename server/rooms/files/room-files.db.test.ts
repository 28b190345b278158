import { randomBytes, randomUUID } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { fileIdOf } from "../../../lib/editor/file-address";
import { refusal, testHost, type TestMember } from "../../../test/test-host";
import { inWorkspace } from "../../platform/database";
import { copyRoomFiles } from "./copy-files";
import { readRoomFile, storeRoomFile } from "./room-files";

const host = testHost();
let ada: TestMember, ben: TestMember, admin: TestMember;
beforeAll(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben] = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
  admin = await workspace.addMember("Root", "admin");
});

const newRoom = async (owner = ada) => (await owner.api.rooms.create.mutate({ title: "Files" })).id;
const share = (roomId, role) => ada.api.rooms.share.mutate({ roomId, people: [{ personId: ben.id, role }] });
const get = ({ headers }, address: string) => fetch(host.url + address, { headers });
function post({ headers }, room: string, name: string, body) {
  const url = `${host.url}/api/files?${new URLSearchParams({ room, name })}`;
  return fetch(url, { method: "POST", headers: { ...headers, "content-type": "text/html" }, body });
}
const add = async (room, name, body, member = ada) => (await post(member, room, name, body)).json();

test.each([0, 1, 2 * 1024 ** 2, 2 * 1024 ** 2 + 1])("a file of %i bytes comes back whole", async (size) => {
  const bytes = randomBytes(size);
  const file = await add(await newRoom(), "data.bin", bytes);
  expect(file).toMatchObject({ name: "data.bin", size });
  expect(bytes.equals(Buffer.from(await (await get(ada, file.address)).arrayBuffer()))).toBe(true);
  expect(bytes.equals((await ada.act(() => readRoomFile(file.id))).bytes)).toBe(true);
});

test("a file goes only to those who can open its room now (P1, P2)", async () => {
  const roomId = await newRoom();
  const { id, address } = await add(roomId, "planted.txt", "planted");
  const stranger = await (await host.addWorkspace()).addMember("Zed", "admin");
  const missing = await (await get(ada, address.replace(id, randomUUID()))).text();
  for (const outsider of [ben, admin, stranger]) {
    const answer = await get(outsider, address);
    expect([answer.status, await answer.text()]).toEqual([404, missing]);
    expect(await outsider.act(() => readRoomFile(id))).toBeUndefined();
    await expect(outsider.api.files.list.query({ roomId })).rejects.toEqual(refusal("not_found"));
    expect((await post(outsider, roomId, "a", "a")).status).toBe(404);
  }
  expect((await get({ headers: {} }, address)).status).toBe(401);

  await share(roomId, "commenter");
  const answer = await get(ben, address);
  expect([await answer.text(), answer.headers.get("cache-control")]).toEqual(["planted", "no-store"]);
  expect((await post(ben, roomId, "a", "a")).status).toBe(403);
  await expect(ben.api.files.delete.mutate({ fileId: id })).rejects.toEqual(refusal("forbidden"));
  await share(roomId, null);
  expect((await get(ben, address)).status).toBe(404);
});

test.each([
  ["page.html", "<script>1</script>", "application/octet-stream", "attachment"],
  ["false.png", "<html><svg></svg></html>", "application/octet-stream", "attachment"],
  ["logo.svg", '<?xml version="1.0"?>\n<!-- a -->\n<svg><script>1</script></svg>', "image/svg+xml", "attachment"],
  ["photo.html", "GIF89a<script>1</script>", "image/gif", "inline"],
])("%s is served so that it cannot run", async (name, body, type, disposition) => {
  const { headers } = await get(ada, (await add(await newRoom(), name, body)).address);
  expect(Object.fromEntries(headers)).toMatchObject({
    "content-type": type,
    "content-disposition": `${disposition}; filename="${name}"; filename*=UTF-8''${name}`,
    "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none'/),
    "x-content-type-options": "nosniff",
  });
});

test("a name stays text, in any script", async () => {
  const file = await add(await newRoom(), '../a/日本 "it\'s"\r\n\u202e.txt', "a");
  expect(file.name).toBe('日本 "it\'s".txt');
  expect((await get(ada, file.address)).headers.get("content-disposition")).toBe(
    `attachment; filename="__ _it_s_.txt"; filename*=UTF-8''%E6%97%A5%E6%9C%AC%20%22it%27s%22.txt`,
  );
});

test("a file over the limit is refused, and nothing of it is kept", async () => {
  const roomId = await newRoom();
  const pieces = [Buffer.alloc(25 * 1024 ** 2), Buffer.alloc(1)];
  await expect(ada.act(() => storeRoomFile(roomId, "big.zip", pieces))).rejects.toThrow(/"big.zip".*at most 25 MB/);
  expect(await ada.api.files.list.query({ roomId })).toEqual([]);
});

test("a copy holds the files that its document shows and its maker can open, and outlives them", async () => {
  const [from, closed, to] = [await newRoom(), await newRoom(), await newRoom(ben)];
  await share(from, "viewer");
  const [shown, secret] = [await add(from, "shown", "shown"), await add(closed, "secret", "secret")];
  await add(from, "taken out", "taken out");
  const content = [shown, shown, secret].map(({ address }) => ({ type: "image", attrs: { src: address } }));
  const copy = await ben.act(() => inWorkspace((db) => copyRoomFiles(db, { type: "paragraph", content }, to)));
  const [made, ...others] = await ben.api.files.list.query({ roomId: to });
  expect(others).toEqual([]);
  expect(copy.content.map(({ attrs }) => attrs.src)).toEqual([made.address, made.address, secret.address]);

  await ada.api.files.delete.mutate({ fileId: shown.id });
  expect((await get(ada, shown.address)).status).toBe(404);
  expect(await (await get(ben, made.address)).text()).toBe("shown");
  expect(await ben.api.files.adopt.mutate({ roomId: to, addresses: [made.address, secret.address] })).toEqual({});
});

test("only a room's own address counts as one", () => {
  const id = randomUUID();
  const own = `/api/files/${id}?workspace=acme`;
  const others = [`//a.example${own}`, `https://a.example${own}`, `${own}&a=b`, `${own}\n`, "/api/files/../x", 1];
  expect([own, ...others].map(fileIdOf)).toEqual([id, ...others.map(() => undefined)]);
});
