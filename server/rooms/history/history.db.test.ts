import { gunzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import * as Y from "yjs";
import { authorName } from "@/lib/history/version-view";
import { openRoom } from "../../../test/room-client";
import { ask, payrollTeam } from "../../../test/test-data";
import { type TestMember, testHost } from "../../../test/test-host";
import { compactUpdates } from "../update-log";
import { keepVersions } from "./keep-versions";

const host = testHost();
let ada: TestMember, ben: TestMember;
beforeAll(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben] = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
});

const newRoom = async (markdown = "We ship on Monday\n\nThe end", owner = ada) =>
  (await owner.api.rooms.create.mutate({ title: "Plan", markdown, everyone: "editor" })).id;
const read = async (roomId: string, version: number) => (await ada.api.history.read.query({ roomId, version })).json;

async function write(client, text: string) {
  client.addParagraph(text);
  await expect.poll(client.isSaved).toBe(true);
}

/** Oldest first, and "recent" for edits that are in no version yet. */
async function history(roomId: string, reader = ada) {
  const { recent, versions } = await reader.api.history.list.query({ roomId });
  return [...versions.toReversed(), ...(recent ? [{ kind: "recent", ...recent }] : [])].map(
    ({ kind, authors }) => `${kind}: ${authors.map(authorName).sort().join(", ")}`,
  );
}

const age = (roomId: string, table: string, column: string, by: string) =>
  host.sql(`UPDATE "${table}" SET "${column}" = "${column}" - $2::interval WHERE "roomId" = $1`, [roomId, by]);

async function pause(roomId: string, member = ada) {
  await age(roomId, "RoomUpdate", "createdAt", "3 min");
  await member.act(() => keepVersions(roomId));
}

test("a pause makes a version of those who wrote, across a compaction and a restart", async () => {
  const roomId = await newRoom();
  const [first, second] = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  await write(first, "by Ada");
  second.provider.awareness.setLocalState({ user: { id: ada.id, name: "Ada" } });
  await write(second, "by Ben");
  await ada.act(() => compactUpdates(roomId));
  await host.stop();
  await host.start();
  const due = `room.versionDue ${roomId}`;
  await expect.poll(() => host.sql("SELECT FROM graphile_worker.jobs WHERE key = $1", [due])).toHaveLength(1);
  expect(await history(roomId)).toEqual(["start: Ada", "recent: Ada, Ben"]);

  await age(roomId, "RoomUpdate", "createdAt", "3 min");
  await host.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE key = $1", [due]);
  await host.sql(`NOTIFY "jobs:insert", '{"count":1}'`);
  await expect.poll(() => history(roomId)).toEqual(["start: Ada", "edit: Ada, Ben"]);
  expect(await read(roomId, 1)).not.toContain("by Ada");
  expect(await read(roomId, 2)).toMatch(/by Ada.*by Ben/);
});

test("writing without a pause is cut at an interval, and an edit that was taken back makes no version", async () => {
  const roomId = await newRoom();
  const writer = await openRoom(ben, roomId);
  await write(writer, "on and on");
  await age(roomId, "RecentAuthor", "since", "11 min");
  await ada.act(() => keepVersions(roomId));
  await write(writer, "oops");
  writer.body.delete(writer.body.length - 1);
  await expect.poll(writer.isSaved).toBe(true);
  await pause(roomId);
  expect(await history(roomId)).toEqual(["start: Ada", "edit: Ben"]);
});

test("a long passage is in a version even when it is deleted the moment it is written", async () => {
  const roomId = await newRoom();
  const writer = await openRoom(ben, roomId);
  writer.addParagraph("precious ".repeat(40));
  writer.body.delete(2);
  await expect.poll(writer.isSaved).toBe(true);
  expect(await read(roomId, 2)).toContain("precious");
});

test("a restore keeps untouched text and unsent typing, and can itself be taken back", async () => {
  const roomId = await newRoom();
  const typist = await openRoom(ben, roomId);
  const line = typist.body.get(0).get(0);
  const anchor = Y.createRelativePositionFromTypeIndex(line, "We ".length);
  line.delete("We ship on ".length, "Monday".length);
  line.insert("We ship on ".length, "Friday");
  await write(typist, "An afterthought");
  typist.socket.disconnect();
  await expect.poll(() => typist.provider.isSynced).toBe(false);
  line.insert(0, "Yes! ");

  expect(await ada.api.history.restore.mutate({ roomId, version: 1 })).toEqual({ version: 3, previous: 2 });
  expect(await ada.api.history.restore.mutate({ roomId, version: 1 })).toEqual({ version: null, previous: null });
  expect(await history(roomId)).toEqual(["start: Ada", "edit: Ben", "restore: Ada"]);
  await typist.socket.connect();
  await expect.poll(typist.text).toBe("<paragraph>Yes! We ship on Monday</paragraph><paragraph>The end</paragraph>");
  const { index } = Y.createAbsolutePositionFromRelativePosition(anchor, typist.provider.document);
  expect(line.toString().slice(index)).toBe("ship on Monday");

  await expect.poll(typist.isSaved).toBe(true);
  await ada.api.history.restore.mutate({ roomId, version: 2 });
  await expect.poll(typist.text).toMatch(/Friday.*An afterthought/);
  expect(await read(roomId, 4)).toContain("Yes!");
});

test("history is for editors, and only the owner clears it, which leaves no trace of deleted text", async () => {
  const roomId = await newRoom("hunter2\n\nThe end");
  const writer = await openRoom(ada, roomId);
  writer.body.delete(0);
  await expect.poll(writer.isSaved).toBe(true);
  await expect(ben.api.history.clear.mutate({ roomId })).rejects.toMatchObject({ data: { code: "forbidden" } });
  await expect(read(roomId, 9)).rejects.toThrow("no version 9");
  for (const [everyone, code] of [
    ["commenter", "forbidden"],
    [null, "not_found"],
  ]) {
    await ada.api.rooms.share.mutate({ roomId, everyone });
    const { list, read, markdown, restore } = ben.api.history;
    await expect(markdown.query({ roomId })).rejects.toMatchObject({ data: { code } });
    for (const call of [list.query, read.query, markdown.query, restore.mutate]) {
      await expect(call({ roomId, version: 1 })).rejects.toMatchObject({ data: { code } });
    }
  }

  expect(await stored(roomId)).toContain("hunter2");
  await ada.api.history.clear.mutate({ roomId });
  expect(await history(roomId)).toEqual(["start: "]);
  expect(await stored(roomId)).toContain("The end");
  expect(await stored(roomId)).not.toContain("hunter2");
});

async function stored(roomId: string) {
  const versions = await host.sql(`SELECT text FROM "RoomVersion" WHERE "roomId" = $1`, [roomId]);
  const updates = await host.sql(`SELECT data FROM "RoomUpdate" WHERE "roomId" = $1`, [roomId]);
  return [...versions.map(({ text }) => gunzipSync(text)), ...updates.map(({ data }) => data)].join();
}

test("after 30 days a day keeps its last version, under all its authors", async () => {
  const roomId = await newRoom();
  const clients = [await openRoom(ada, roomId), await openRoom(ben, roomId)];
  for (const [index, client] of [...clients, clients[1]].entries()) {
    if (index === 2) await host.sql(`UPDATE "RoomVersion" SET at = '2020-01-01T12:00Z' WHERE "roomId" = $1`, [roomId]);
    await write(client, `edit ${index}`);
    await pause(roomId);
  }
  expect(await history(roomId)).toEqual(["start: Ada", "edit: Ada, Ben", "edit: Ben"]);
  expect(await read(roomId, 3)).toContain("edit 1");
});

test("an agent's edit says for whom, and a version holds nothing of a sealed answer (P6)", async () => {
  const { owner, third } = await payrollTeam(await host.addWorkspace());
  const roomId = await newRoom("Notes", owner);
  const { answer } = await ask(owner, roomId, "total salary");
  const figure = answer.match(/\d[\d,]{5,}/)[0];
  await ask(third, roomId, "hello");
  await expect.poll(() => history(roomId, third)).toEqual(["start: Fiona", "recent: @analyst for Sam, Fiona, Sam"]);
  await pause(roomId, owner);
  const { json } = await third.api.history.read.query({ roomId, version: 2 });
  expect(json).toContain("sealedBlock");
  for (const bytes of [third.received.join(), await stored(roomId)]) {
    expect(bytes).toContain("total salary");
    for (const secret of [figure, figure.replaceAll(",", "")]) expect(bytes).not.toContain(secret);
  }
});
