import { beforeEach, expect, test } from "vitest";
import { NO_ACCESS } from "@/lib/editor/room-socket";
import { openRoom } from "../../test/room-client";
import { ask, payrollTeam, waitFor } from "../../test/test-data";
import { refusal, type TestMember, testHost } from "../../test/test-host";
import { outlineFor, roomMaker } from "../../test/test-rooms";
import { inWorkspace } from "../platform/database";
import { roomTools } from "./tools";

const host = testHost();
let ada: TestMember, ben: TestMember, cy: TestMember;
beforeEach(async () => {
  const workspace = await host.addWorkspace();
  [ada, ben, cy] = await Promise.all(["Ada", "Ben", "Cy"].map((name) => workspace.addMember(name)));
});

const add = roomMaker(() => ada);
const trashOf = async ({ api }: TestMember) =>
  (await api.rooms.listTrash.query()).map(({ title, inside }) =>
    [title, ...inside.map((room) => room.title)].join(" -"),
  );

test("the trash closes a room and those inside it at every door, until it is restored", async () => {
  const wiki = await add("Wiki", { everyone: "editor" });
  const roomId = await add("Leave", { parentId: wiki, markdown: "planted days" });
  await ben.api.comments.add.mutate({ roomId, text: "How many?" });
  const search = () => ben.api.search.find.query({ text: "leave" });
  const readRoom = roomTools.find(({ contract }) => contract.name === "read_room").contract;
  const doors = ({ api, act }: TestMember) => [
    api.rooms.get.query({ roomId }),
    api.blocks.exportRoom.query({ roomId }),
    api.comments.list.query({ roomId }),
    api.threads.post.mutate({ roomId, text: "Hello" }),
    api.history.list.query({ roomId }),
    api.files.list.query({ roomId }),
    api.runs.start.mutate({ roomId, question: "help" }),
    api.rooms.duplicate.mutate({ roomId }),
    api.rooms.create.mutate({ title: "Inside", parentId: roomId }),
    act(() => inWorkspace((db) => readRoom.locate(db, readRoom.validate({ room: roomId }), wiki))),
  ];
  const outcomes = (member: TestMember) =>
    Promise.all(
      doors(member).map((door) =>
        door.then(
          () => "open",
          (error) => error.data?.code ?? error.code ?? error.stack,
        ),
      ),
    );
  const sockets = [await openRoom(ada, wiki), await openRoom(ben, roomId)];
  await expect.poll(search, { timeout: 10_000 }).toHaveLength(1);

  expect(await ada.api.rooms.trash.mutate({ roomId: wiki })).toEqual({ trashed: 2, left: 0 });
  for (const socket of sockets) await expect.poll(() => socket.closeCodes).toContain(NO_ACCESS);
  for (const member of [ada, ben]) expect(new Set(await outcomes(member))).toEqual(new Set(["not_found"]));
  expect([await search(), await outlineFor(ada), await trashOf(ada), await trashOf(ben)]).toEqual([
    [],
    "",
    ["Wiki -Leave"],
    [],
  ]);
  await expect(ada.api.rooms.get.query({ roomId })).rejects.toThrow(/in the trash/);
  await expect(ben.api.rooms.restore.mutate({ roomId })).rejects.toEqual(refusal("not_found", /does not exist/));

  expect(await ada.api.rooms.restore.mutate({ roomId: wiki })).toEqual({ restored: 2 });
  expect([await outlineFor(ben), (await search()).length]).toEqual(["Wiki -Leave", 1]);
  expect(new Set(await outcomes(ben))).toEqual(new Set(["open"]));
});

test("a room that was trashed earlier stays behind, and one restored alone waits a level up for its parent", async () => {
  const top = await add("Top");
  const wiki = await add("Wiki", { parentId: top });
  const [old, leave] = [await add("Old", { parentId: wiki }), await add("Leave", { parentId: wiki })];
  for (const roomId of [old, wiki]) await ada.api.rooms.trash.mutate({ roomId });
  await expect(ada.api.rooms.trash.mutate({ roomId: wiki })).rejects.toEqual(refusal("conflict", /already/));
  expect(await trashOf(ada)).toEqual(["Wiki -Leave", "Old"]);
  await ada.api.rooms.restore.mutate({ roomId: leave });
  expect(await outlineFor(ada)).toBe("Top -Leave");
  await ada.api.rooms.restore.mutate({ roomId: wiki });
  expect([await outlineFor(ada), await trashOf(ada)]).toEqual(["Top -Wiki --Leave", ["Old"]]);
  await expect(ada.api.rooms.restore.mutate({ roomId: wiki })).rejects.toEqual(refusal("conflict", /not in the trash/));
});

test("the trash takes only what its person can edit, and nobody deletes another's room for good", async () => {
  const roomId = await add("Wiki", { everyone: "editor" });
  const own = await add("Own", { parentId: roomId });
  const bens = await add("Shared", { parentId: own }, ben);
  await ben.api.rooms.move.mutate({ roomId: await add("Rules", { everyone: "viewer" }, ben), parentId: own });
  await ben.api.rooms.move.mutate({ roomId: await add("planted", {}, ben), parentId: own });
  await expect(cy.api.rooms.trash.mutate({ roomId })).rejects.toEqual(refusal("forbidden", /owner can trash/));

  expect(await ada.api.rooms.trash.mutate({ roomId })).toEqual({ trashed: 3, left: 1 });
  expect([await trashOf(ada), await trashOf(ben), await trashOf(cy)]).toEqual([["Wiki -Own -Shared"], ["Shared"], []]);
  await expect(ada.api.rooms.delete.mutate({ roomId: bens })).rejects.toEqual(refusal("forbidden", /for good/));
  await ada.api.rooms.delete.mutate({ roomId });
  expect(await host.sql(`SELECT id FROM "Room" WHERE id = ANY($1)`, [[roomId, own]])).toEqual([]);
  expect(await trashOf(ada)).toEqual([]);
  expect(await ben.api.rooms.listTrash.query()).toMatchObject([{ title: "Shared", trashedBy: { name: "Ada" } }]);
  await ben.api.rooms.restore.mutate({ roomId: bens });
  expect(await outlineFor(ben)).toBe("Shared Rules planted");
  expect(ada.received.join()).not.toContain("planted");

  const journal = await host.sql(`SELECT type FROM "JournalEntry" WHERE strpos(body, $1) > 0 ORDER BY seq`, [bens]);
  expect(journal.map(({ type }) => type).join()).toBe("room.created,room.shared,room.trashed,room.restored");
});

test("deleting a room that is not in the trash deletes that one alone", async () => {
  const roomId = await add("Middle", { parentId: await add("Top") });
  await add("Low", { parentId: roomId });
  await ada.api.rooms.delete.mutate({ roomId });
  expect(await outlineFor(ada)).toBe("Top -Low");
});

test("a room made while its parent is trashed goes along or is refused", async () => {
  const parentId = await add("Wiki");
  const making = () => [1, 2, 3].map(() => add("Racer", { parentId }));
  await Promise.allSettled([...making(), ada.api.rooms.trash.mutate({ roomId: parentId }), ...making()]);
  expect(await outlineFor(ada)).toBe("");
});

test("a run that wakes in a trashed room reads nothing more, and says why", async () => {
  const { owner, asker, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  const { runId, waiting } = await ask(asker, roomId, "average bonus by department");
  await asker.api.rooms.trash.mutate({ roomId });
  await owner.api.requests.approve.mutate({ requestId: waiting.requestId, grant: payroll.sign(asker, ["bonus"]) });
  await expect.poll(() => host.sql(`SELECT status FROM "Run" WHERE id = $1`, [runId])).toEqual([{ status: "failed" }]);
  await asker.api.rooms.restore.mutate({ roomId });
  expect(JSON.stringify(await waitFor(asker, runId))).toContain("put in the trash");
});
