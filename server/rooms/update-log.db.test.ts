import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import * as Y from "yjs";
import { BODY_FIELD } from "@/lib/editor/schema";
import { openRoom } from "../../test/room-client";
import { type TestMember, testHost } from "../../test/test-host";
import { appendQuestion } from "./documents";
import { COMPACT_AT_ROWS } from "./log-writer";
import { applyUpdates, compactUpdates, readUpdates } from "./update-log";

const host = testHost();
let ada: TestMember;
beforeAll(async () => {
  ada = await (await host.addWorkspace()).addMember("Ada");
});

const newRoom = async () => (await ada.api.rooms.create.mutate({ title: "Plan", markdown: "first\n\nsecond" })).id;
const rowsOf = (roomId: string) => ada.act(() => readUpdates(roomId));
/** What a server that started now would load. */
const stored = async (roomId: string) =>
  applyUpdates(new Y.Doc(), await rowsOf(roomId))
    .getXmlFragment(BODY_FIELD)
    .toString();

/** A transaction of the test's own, which stays open until it is committed. */
async function begin(statement: string, values: unknown[] = []) {
  const client = new pg.Client(host.databaseUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("BEGIN");
  await client.query(statement, values);
  return () => client.query("COMMIT");
}

const holdWrites = () => begin(`LOCK "RoomUpdate" IN SHARE MODE`);
const WAITING = `FROM pg_locks WHERE NOT granted AND relation = '"RoomUpdate"'::regclass
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
const aWriteWaits = () => expect.poll(() => host.sql(`SELECT pid ${WAITING}`)).toHaveLength(1);

test.each([
  ["an insertion", (client) => client.addParagraph("third")],
  ["a deletion", (client) => client.body.delete(0)],
])("%s is called saved only after its commit (P9)", async (_name, edit) => {
  const roomId = await newRoom();
  const [writer, reader] = [await openRoom(ada, roomId), await openRoom(ada, roomId)];
  const release = await holdWrites();
  edit(writer);
  await aWriteWaits();
  await expect.poll(reader.text).toBe(writer.text());
  expect(writer.isSaved()).toBe(false);
  await release();
  await expect.poll(writer.isSaved).toBe(true);
  expect(await stored(roomId)).toBe(writer.text());
});

test("an edit during a slow save is not called saved with it, and follows it (P9)", async () => {
  const roomId = await newRoom();
  const writer = await openRoom(ada, roomId);
  const release = await holdWrites();
  writer.addParagraph("third");
  await aWriteWaits();
  writer.addParagraph("fourth");
  // Queues behind the first write, and so holds up only the second.
  const holdingNext = holdWrites();
  await expect.poll(() => host.sql(`SELECT pid ${WAITING}`)).toHaveLength(2);
  await release();
  const releaseNext = await holdingNext;
  await aWriteWaits();
  expect(await stored(roomId)).toMatch(/third<\/paragraph>$/);
  expect(writer.isSaved()).toBe(false);
  await releaseNext();
  await expect.poll(writer.isSaved).toBe(true);
  expect(await stored(roomId)).toContain("fourth");
});

test("a write that fails is tried again, though its writer has left", async () => {
  const roomId = await newRoom();
  const writer = await openRoom(ada, roomId);
  const release = await holdWrites();
  writer.addParagraph("third");
  await aWriteWaits();
  writer.close();
  expect(await host.sql(`SELECT pg_terminate_backend(pid) AS ended ${WAITING}`)).toEqual([{ ended: true }]);
  await release();
  await expect.poll(() => stored(roomId)).toContain("third");
});

test("the server's own change is shown only after its commit", async () => {
  const roomId = await newRoom();
  const reader = await openRoom(ada, roomId);
  const release = await holdWrites();
  const appended = ada.act(() => appendQuestion(roomId, { agent: "analyst", question: "how many?", blockId: "b" }));
  await aWriteWaits();
  expect((await openRoom(ada, roomId)).text()).not.toContain("how many?");
  await release();
  await appended;
  expect(await stored(roomId)).toContain("how many?");
  await expect.poll(reader.text).toContain("how many?");
});

test("stopping writes what is pending, and a restart with the room open loses and doubles nothing", async () => {
  const roomId = await newRoom();
  const [one, two] = [await openRoom(ada, roomId), await openRoom(ada, roomId)];
  const release = await holdWrites();
  one.addParagraph("being written");
  await aWriteWaits();
  one.addParagraph("pending");
  await expect.poll(two.text).toContain("pending");
  const stopped = host.stop();
  await expect.poll(() => one.provider.isSynced || two.provider.isSynced).toBe(false);
  await release();
  await stopped;
  const rows = await host.sql(`SELECT data FROM "RoomUpdate" WHERE "roomId" = $1`, [roomId]);
  expect(Buffer.concat(rows.map(({ data }) => data)).includes("pending")).toBe(true);

  one.addParagraph("offline");
  two.body.delete(0);
  await host.start();
  await expect.poll(() => one.isSaved() && two.isSaved()).toBe(true);
  const expected = ["second", "being written", "pending", "offline"].map((text) => `<paragraph>${text}</paragraph>`);
  expect(await stored(roomId)).toBe(expected.join(""));
  for (const client of [one, two]) await expect.poll(client.text).toBe(expected.join(""));
});

test("a long log is compacted into a snapshot that has shed deleted text", async () => {
  const roomId = await newRoom();
  await host.sql(
    `INSERT INTO "RoomUpdate" ("workspaceId", "roomId", data)
     SELECT "workspaceId", "roomId", data FROM "RoomUpdate", generate_series(1, $2) WHERE "roomId" = $1`,
    [roomId, COMPACT_AT_ROWS],
  );
  const writer = await openRoom(ada, roomId);
  writer.body.delete(0);
  await expect.poll(() => rowsOf(roomId)).toHaveLength(1);
  expect(Buffer.concat(await rowsOf(roomId)).includes("first")).toBe(false);
  expect(await stored(roomId)).toBe("<paragraph>second</paragraph>");
});

test("compaction keeps an append that took its id earlier and commits later", async () => {
  const roomId = await newRoom();
  const late = applyUpdates(new Y.Doc(), await rowsOf(roomId));
  late.getXmlFragment(BODY_FIELD).push([new Y.XmlText("late")]);
  const insert = `INSERT INTO "RoomUpdate" ("workspaceId", "roomId", data) VALUES ($1, $2, $3)`;
  const commit = await begin(insert, [ada.workspaceId, roomId, Y.encodeStateAsUpdate(late)]);
  const writer = await openRoom(ada, roomId);
  writer.addParagraph("early");
  await expect.poll(writer.isSaved).toBe(true);

  // Stops the compaction between its read and its delete, and lets the append commit there.
  const release = await begin(`SELECT FROM "RoomUpdate" WHERE "roomId" = $1 FOR UPDATE`, [roomId]);
  const compacted = ada.act(() => Promise.all([compactUpdates(roomId), compactUpdates(roomId)]));
  const blocked = `SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await expect.poll(() => host.sql(blocked)).toHaveLength(2);
  await commit();
  await release();
  await compacted;
  expect(await rowsOf(roomId)).toHaveLength(1);
  expect((await stored(roomId)).match(/first|second|early|late/g)?.sort()).toEqual([
    "early",
    "first",
    "late",
    "second",
  ]);
});
