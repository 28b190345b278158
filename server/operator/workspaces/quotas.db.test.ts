import { randomBytes } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { openRoom } from "../../../test/room-client";
import { addDataset } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";
import { browserPeople } from "../../../test/test-operator";
import { storeUpload } from "../../datasets/uploads";
import { storeRoomFile } from "../../rooms/files/room-files";

const host = testHost();
const addPerson = browserPeople(host);
const KB = 1024;
const FULL = /does not fit in this workspace's \d MB/;

let tenants;
beforeAll(async () => {
  tenants = (await addPerson("home", { operator: true })).api.tenants;
});

async function limited(quotas) {
  const { slug, addMember } = await host.addWorkspace();
  const admin = await addMember("Ada", "admin");
  const limit = (changes) => tenants.setQuotas.mutate({ slug, quotas: changes });
  await limit(quotas);
  return { slug, admin, limit, use: async () => (await admin.api.tenants.ownQuotas.query()).use };
}

test("a workspace's own quota stands before the default, until it is handed back", async () => {
  const { admin, limit } = await limited({ monthlyTokens: null, concurrentRuns: 2 });
  await tenants.setDefaultQuotas.mutate({ monthlyTokens: 500, monthlyCostCents: 900 });
  const inForce = async () => (await admin.api.tenants.ownQuotas.query()).quotas;
  expect(await inForce()).toEqual({ monthlyTokens: null, monthlyCostCents: 900, concurrentRuns: 2 });
  await limit({ monthlyTokens: "default" });
  expect(await inForce()).toEqual({ monthlyTokens: 500, monthlyCostCents: 900, concurrentRuns: 2 });
  await expect(limit({ concurrentRuns: 0 })).rejects.toEqual(refusal("invalid_input"));
  expect((await admin.api.journal.list.query({ type: "quotas" })).entries).toHaveLength(2);
});

test("of those who race for the last seat one gets it, and the others' links stay good", async () => {
  const { slug, admin, limit, use } = await limited({ members: 2 });
  const joins = [];
  for (let count = 0; count < 5; count++) {
    const [{ api }, { url }] = [await addPerson("home"), await admin.api.invites.create.mutate({ note: "" })];
    joins.push(() => api.invites.accept.mutate({ token: url.split("/").at(-1) }));
  }
  const outcomes = await Promise.allSettled(joins.map((join) => join()));
  const refused = outcomes.flatMap(({ reason }) => reason ?? []);
  expect(refused).toEqual(Array(4).fill(refusal("conflict", /its quota is 2 members/)));
  await expect(addPerson(slug)).rejects.toThrow(/its quota is 2 members/);
  await limit({ members: 3 });
  await joins[outcomes.findIndex(({ reason }) => reason)]();
  expect((await use()).members).toBe(3);
});

test("files and uploads that race for the same space never leave a workspace over its quota", async () => {
  const { admin, use } = await limited({ storageMegabytes: 1 });
  const { id: roomId } = await admin.api.rooms.create.mutate({ title: "Files" });
  const bytes = [randomBytes(600 * KB)];
  const file = () => admin.act(() => storeRoomFile(roomId, "a.bin", bytes));
  const upload = () => admin.act(() => storeUpload("a.csv", bytes));
  const outcomes = await Promise.allSettled([file(), file(), upload(), upload()]);
  const refusals = outcomes.flatMap(({ reason }) => reason?.message ?? []);
  expect(refusals.length).toBeGreaterThanOrEqual(3);
  for (const message of refusals) expect(message).toMatch(FULL);
  expect((await use()).storageMegabytes).toBe(1);
});

test("a table that would not fit is refused, and leaves nothing behind", async () => {
  const { admin } = await limited({ storageMegabytes: 1 });
  // The first is stopped by the estimate, and the second only once its table is measured.
  for (const rows of [40_000, 19_000]) {
    await expect(addDataset(admin, "many", `n\n${"7\n".repeat(rows)}`)).rejects.toEqual(refusal("too_large", FULL));
  }
  expect(await host.sql(`SELECT FROM pg_tables WHERE schemaname = 'datasets'`)).toEqual([]);
  await addDataset(admin, "few", "n\n7\n");
});

test("over its quota a workspace takes no file, room or copy, yet keeps typing and can delete", async () => {
  const { admin, limit, use } = await limited({ storageMegabytes: 3 });
  const { id: roomId } = await admin.api.rooms.create.mutate({ title: "Files" });
  const file = await admin.act(() => storeRoomFile(roomId, "a.bin", [randomBytes(1200 * KB)]));
  const { id: other } = await admin.api.rooms.create.mutate({ title: "Other" });
  expect((await use()).storageMegabytes).toBe(2);
  await limit({ storageMegabytes: 1 });

  const posted = await fetch(`${host.url}/api/uploads?name=a.csv`, {
    method: "POST",
    headers: admin.headers,
    body: "a",
  });
  expect([posted.status, (await posted.json()).error.message]).toEqual([413, expect.stringMatching(FULL)]);
  const { rooms, files } = admin.api;
  await expect(rooms.create.mutate({ title: "More" })).rejects.toEqual(refusal("too_large", FULL));
  await expect(rooms.duplicate.mutate({ roomId })).rejects.toEqual(refusal("too_large", FULL));
  await expect(files.adopt.mutate({ roomId: other, addresses: [file.address] })).rejects.toEqual(
    refusal("too_large", FULL),
  );
  const room = await openRoom(admin, roomId);
  room.addParagraph("still typing");
  await expect.poll(room.isSaved).toBe(true);
  expect((await admin.api.blocks.exportRoom.query({ roomId })).markdown).toContain("still typing");

  await files.delete.mutate({ fileId: file.id });
  await rooms.create.mutate({ title: "More" });
});
