import { beforeAll, expect, test } from "vitest";
import { refusal, type TestMember, testHost, type TestWorkspace } from "../../test/test-host";

const host = testHost();
let workspace: TestWorkspace, ada: TestMember, ben: TestMember, admin: TestMember, eve: TestMember;
beforeAll(async () => {
  workspace = await host.addWorkspace();
  [ada, ben] = [await workspace.addMember("Ada"), await workspace.addMember("Ben")];
  admin = await workspace.addMember("Root", "admin");
  eve = await (await host.addWorkspace()).addMember("Eve", "admin");
});

const newRoom = async () => (await ada.api.rooms.create.mutate({ title: "Plan" })).id;
const listed = async (member: TestMember) => (await member.api.rooms.list.query()).map(({ id }) => id);

test("a new room is private, even from an admin, and its id gives an outsider nothing", async () => {
  const { id: roomId, url } = await ada.api.rooms.create.mutate({ title: "  Secret\n plan " });
  expect(url).toBe(`${host.url}/w/${workspace.slug}/rooms/${roomId}`);
  for (const { api } of [ben, admin, eve]) {
    expect(await api.rooms.list.query()).toEqual([]);
    await expect(api.rooms.get.query({ roomId })).rejects.toEqual(refusal("not_found"));
    await expect(api.rooms.rename.mutate({ roomId, title: "Mine" })).rejects.toEqual(refusal("not_found"));
    await expect(api.rooms.share.mutate({ roomId, everyone: "editor" })).rejects.toEqual(refusal("not_found"));
    await expect(api.rooms.delete.mutate({ roomId })).rejects.toEqual(refusal("not_found"));
  }
  const room = await ada.api.rooms.get.query({ roomId });
  expect(room).toMatchObject({ title: "Secret plan", access: "owner", isPrivate: true, people: [] });
});

test("a viewer reads, an editor renames, and only the owner shares or deletes", async () => {
  const roomId = await newRoom();
  await ada.api.rooms.share.mutate({ roomId, everyone: "viewer", people: [{ personId: ben.id, role: "editor" }] });
  expect(await admin.api.rooms.get.query({ roomId })).toMatchObject({
    access: "viewer",
    everyone: "viewer",
    people: [{ id: ben.id, name: "Ben", role: "editor" }],
  });
  await expect(admin.api.rooms.rename.mutate({ roomId, title: "No" })).rejects.toEqual(refusal("forbidden"));
  await ben.api.rooms.rename.mutate({ roomId, title: "Yes" });
  await expect(ben.api.rooms.share.mutate({ roomId, everyone: "editor" })).rejects.toEqual(refusal("forbidden"));
  await expect(ben.api.rooms.delete.mutate({ roomId })).rejects.toEqual(refusal("forbidden"));
  expect((await ada.api.rooms.get.query({ roomId })).title).toBe("Yes");
  expect(await listed(eve)).toEqual([]);

  await ada.api.rooms.share.mutate({ roomId, everyone: null });
  expect(await listed(admin)).not.toContain(roomId);
  expect(await listed(ben)).toContain(roomId);
  await ada.api.rooms.delete.mutate({ roomId });
  expect(await listed(ben)).not.toContain(roomId);
  expect(await host.sql(`SELECT id FROM "RoomUpdate" WHERE "roomId" = $1`, [roomId])).toEqual([]);

  const journal = await host.sql(`SELECT type FROM "JournalEntry" WHERE strpos(body, $1) > 0 ORDER BY seq`, [roomId]);
  expect(journal.map(({ type }) => type).join()).toBe("room.created,room.shared,room.shared,room.shared,room.deleted");
});

test("a share that names an outsider or the owner changes nothing", async () => {
  const roomId = await newRoom();
  const share = (personId: string) =>
    ada.api.rooms.share.mutate({ roomId, everyone: "editor", people: [{ personId, role: "viewer" }] });
  await expect(share(eve.id)).rejects.toEqual(refusal("not_found", /not a member/));
  await expect(share(ada.id)).rejects.toEqual(refusal("invalid_input", /owner/));
  expect((await ada.api.rooms.get.query({ roomId })).isPrivate).toBe(true);
});

test("a blank or overlong title is refused in words", async () => {
  await expect(ada.api.rooms.create.mutate({ title: " \n" })).rejects.toEqual(
    refusal("invalid_input", /needs a title/),
  );
  await expect(ada.api.rooms.create.mutate({ title: "x".repeat(201) })).rejects.toEqual(
    refusal("invalid_input", /200/),
  );
});
