import { expect, test } from "vitest";
import * as Y from "yjs";
import { BONUSES } from "../../test/payroll";
import { openRoom } from "../../test/room-client";
import { ask, payrollTeam, watchBlocks } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { BONUS_BY_DEPARTMENT, lastLive, pin } from "../../test/test-live-blocks";
import { outlineFor } from "../../test/test-rooms";
import { storeRoomFile } from "./files/room-files";

const host = testHost();
const team = async () => payrollTeam(await host.addWorkspace());
const exported = async ({ api }, roomId: string) => (await api.blocks.exportRoom.query({ roomId })).markdown;

test("a copy is private and has the text as it stands, without what was deleted, comments or threads", async () => {
  const { asker, third } = await team();
  const markdown =
    "planted-deleted\n\n# Plan\n\n**Bold** and [a link](https://example.com) here\n\n- [x] done\n\n| a |\n| - |\n| 1 |";
  const { id: roomId } = await asker.api.rooms.create.mutate({
    title: "x".repeat(192) + "🙂".repeat(4),
    markdown,
    everyone: "viewer",
  });
  const writer = await openRoom(asker, roomId);
  writer.body.delete(0);
  const unknown = new Y.XmlElement("fromTheFuture");
  unknown.insert(0, [new Y.XmlText("kept")]);
  writer.body.push([unknown]);
  await expect.poll(writer.isSaved).toBe(true);
  await asker.api.comments.add.mutate({ roomId, text: "A comment", on: { words: "Bold" } });
  await asker.api.threads.post.mutate({ roomId, text: "A thread" });

  const copy = { roomId: (await third.api.rooms.duplicate.mutate({ roomId })).id };
  expect((await openRoom(third, copy.roomId)).text()).toBe(writer.text());
  expect(await third.api.rooms.get.query(copy)).toMatchObject({
    title: `${"x".repeat(192)} (copy)`,
    access: "owner",
    isPrivate: true,
  });
  await expect(asker.api.rooms.get.query(copy)).rejects.toEqual(refusal("not_found"));
  expect([await third.api.comments.list.query(copy), await third.api.threads.list.query(copy)]).toEqual([[], []]);
  const holding = await host.sql(
    `SELECT DISTINCT "roomId" FROM "RoomUpdate" WHERE position('planted-deleted' IN data) > 0`,
  );
  expect(holding).toEqual([{ roomId }]);
});

test("a sealed value is absent from an outsider's copy, opens once they are cleared, and closes with the original (P6)", async () => {
  const { owner, asker, third, payroll, roomId } = await team();
  await ask(owner, roomId, "average bonus by department");
  const original = watchBlocks(third, roomId);
  const { id: copyId } = await third.api.rooms.duplicate.mutate({ roomId });
  const copy = watchBlocks(third, copyId);
  for (const seen of [original, copy])
    await expect.poll(seen.latest).toMatchObject({ state: "sealed", access: "requestable" });
  expect(copy.latest().id).not.toBe(original.latest().id);
  const socket = await openRoom(third, copyId);
  expect(socket.text()).toContain(copy.latest().id);
  await exported(third, copyId);
  expect(third.received.join() + Buffer.concat(socket.received).toString()).not.toMatch(BONUSES);

  const [requestId] = (await third.api.requests.forBlock.mutate({ blockId: copy.latest().id })).ids;
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(third, ["bonus"]) });
  await expect.poll(copy.latest).toMatchObject({ state: "open" });
  expect(await exported(third, copyId)).toMatch(BONUSES);
  expect(await third.api.blocks.readers.query({ blockId: copy.latest().id })).toMatchObject({ readers: [] });

  await asker.api.rooms.trash.mutate({ roomId });
  await expect.poll(copy.latest).toMatchObject({ state: "sealed", access: "private" });
  await asker.api.rooms.restore.mutate({ roomId });
  await expect.poll(copy.latest).toMatchObject({ state: "open" });
});

test("an answer under way stops in the copy, and a block of another room is not brought along", async () => {
  const { owner, asker, roomId } = await team();
  const { id: elsewhere } = await owner.api.rooms.create.mutate({ title: "Closed" });
  await ask(owner, elsewhere, "average bonus by department");
  await ask(asker, roomId, "total bonus");
  const writer = await openRoom(asker, roomId);
  const stolen = new Y.XmlElement("sealedBlock");
  stolen.setAttribute("id", (await host.sql(`SELECT id FROM "Block" WHERE "roomId" = $1`, [elsewhere]))[0].id);
  writer.body.push([stolen]);
  await expect.poll(writer.isSaved).toBe(true);
  const copy = watchBlocks(asker, (await asker.api.rooms.duplicate.mutate({ roomId })).id);
  await expect.poll(() => copy.history).toMatchObject([{ content: { status: "cancelled" }, runId: null }]);
});

test("copies of the rooms inside, of files and of live blocks outlive their originals", async () => {
  const { owner, asker, roomId } = await team();
  const { id: child } = await asker.api.rooms.create.mutate({ title: "Bonuses", parentId: roomId });
  const { address } = await asker.act(() => storeRoomFile(child, "notes.txt", [Buffer.from("notes")]));
  const writer = await openRoom(asker, child);
  const attachment = new Y.XmlElement("attachment");
  attachment.setAttribute("href", address);
  writer.body.push([attachment]);
  await expect.poll(writer.isSaved).toBe(true);
  await pin(owner, child, BONUS_BY_DEPARTMENT);

  const { id } = await owner.api.rooms.duplicate.mutate({ roomId, title: "Mine", inside: true });
  await asker.api.rooms.trash.mutate({ roomId });
  await asker.api.rooms.delete.mutate({ roomId });
  expect(await outlineFor(owner)).toBe("Mine -Bonuses");
  const copy = (await owner.api.rooms.list.query()).find(({ parentId }) => parentId === id);
  expect((await lastLive(owner, copy.id)).result.rows).toHaveLength(3);
  const [file] = await owner.api.files.list.query({ roomId: copy.id });
  expect((await openRoom(owner, copy.id)).text()).toContain(file.id);
});
