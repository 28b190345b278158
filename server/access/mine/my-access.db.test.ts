import { expect, test } from "vitest";
import { groupFields, whyGranted, whyOpen } from "../../../lib/access-reasons";
import { addDataset, ask, payrollTeam } from "../../../test/test-data";
import { testHost } from "../../../test/test-host";
import { DATASETS_A_PAGE } from "./my-datasets";
import { ROOMS_A_PAGE } from "./my-rooms";

const host = testHost();

const payrollOf = async ({ api }) => (await api.myAccess.datasets.query({})).datasets[0];
const groupsOf = ({ fields }) =>
  Object.fromEntries(groupFields(fields).map((group) => [group.heading, group.fields.map(({ name }) => name).join()]));
const reasonsOf = ({ grants, owner }) => grants.map((grant) => whyGranted(grant, owner));

test("each grant comes with its reason, and each field with what the member can do about it", async () => {
  const workspace = await host.addWorkspace();
  const { owner, asker, third, admin, payroll } = await payrollTeam(workspace);
  const request = (fields, where, reason) =>
    asker.api.requests.create.mutate({
      ...{ datasetId: payroll.id, fieldIds: fields.map(payroll.idOf), scope: payroll.scopeOf(where), reason },
    });
  const slice = (department: string) => [["department", "bonus"], { department: [department] }] as const;
  expect(groupsOf(await payrollOf(asker))).toEqual({
    "Readable, all rows": "name,department,level",
    "Can be requested": "bonus",
    Locked: "salary",
  });

  const envelopeId = await payroll.envelope([asker, third], ...slice("Sales"));
  await payroll.envelope([third], ...slice("Elsewhere"));
  await request(...slice("Sales"), "Targets");
  const { id: requestId } = await request(...slice("Support"), "Budget");
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ...slice("Support")) });
  const { id: grantId } = await admin.api.grants.pass.mutate({
    grantId: await payroll.grantPassable([third, asker], admin, ["department", "bonus"], {
      department: ["A", "Wider"],
    }),
    ...{ holderId: third.id, fieldIds: [payroll.idOf("bonus")], mayPassOn: true },
  });
  const scope = payroll.scopeOf({ department: ["A"] });
  await third.api.grants.pass.mutate({ grantId, holderId: asker.id, fieldIds: [payroll.idOf("bonus")], scope });
  await owner.api.grants.revoke.mutate({ grantId: await payroll.grant(asker, ["salary"]) });
  const expired = await payroll.grant(asker, ["bonus"]);
  await host.sql(`UPDATE "Grant" SET "expiresAt" = now() - interval '1 second' WHERE id = $1`, [expired]);

  const mine = await payrollOf(asker);
  expect(groupsOf(mine)).toEqual({
    "Readable, all rows": "name,department,level",
    "Readable, some rows": "bonus",
    Locked: "salary",
  });
  expect(reasonsOf(mine)).toEqual([
    "Granted directly by Fiona",
    "An envelope of Fiona’s approved your request",
    "Fiona approved your request",
    "Passed on by Sam, who had it from Root, as Fiona allowed",
  ]);
  expect(mine.grants.map((grant) => grant.request?.reason)).toEqual([undefined, "Targets", "Budget", undefined]);
  expect(mine.envelopes).toMatchObject([{ id: envelopeId, holderIds: [asker.id] }]);
  expect(JSON.stringify(mine)).not.toMatch(/Wider|Elsewhere/);
  expect(JSON.stringify(await payrollOf(third))).toMatch(/Wider.*Elsewhere/);
  expect(reasonsOf(await payrollOf(owner))).toEqual(["You own this dataset"]);

  await host.sql(`UPDATE "Member" SET "removedAt" = now() WHERE "personId" = $1`, [owner.id]);
  const newcomer = await workspace.addMember("Newt", "admin");
  expect(groupsOf(await payrollOf(newcomer))).toEqual({
    "Nobody to ask": "name,department,level,bonus",
    Locked: "salary",
  });
  expect((await newcomer.api.myAccess.roles.query()).map(({ role }) => role)).toEqual(["member", "admin"]);
  expect((await asker.api.myAccess.roles.query()).map(({ role }) => role)).toEqual(["member"]);
});

test("a request from a sealed block keeps its scope from its asker (P6)", async () => {
  const { owner, third, roomId } = await payrollTeam(await host.addWorkspace());
  const { blockId } = await ask(owner, roomId, "total bonus in Sales");
  await third.api.requests.forBlock.mutate({ blockId });
  expect(JSON.stringify((await owner.api.requests.list.query())[0].scope)).toContain("Sales");
  expect((await payrollOf(third)).openRequests).toMatchObject([{ status: "pending", scope: null }]);
  expect(third.received.join()).not.toContain("Sales");
});

test("rooms come with why they open, being an admin opens none, and both lists come in pages", async () => {
  const workspace = await host.addWorkspace();
  const [ann, admin] = [await workspace.addMember("Ann"), await workspace.addMember("Root", "admin")];
  const create = async (title: string, everyone?) => (await ann.api.rooms.create.mutate({ title, everyone })).id;
  const roomId = await create("Both", "viewer");
  await ann.api.rooms.share.mutate({ roomId, people: [{ personId: admin.id, role: "editor" }] });
  await create("Private");
  await ann.api.rooms.trash.mutate({ roomId: await create("Trashed", "editor") });
  const { rooms } = await admin.api.myAccess.rooms.query({});
  expect(rooms.map((room) => [room.title, room.access, whyOpen(room)])).toEqual([
    ["Both", "editor", "Ann shares it with you as editor, and with everyone as viewer"],
  ]);

  await addDataset(ann, "first", "a\n1\n");
  const more = [workspace.id, ann.id];
  await host.sql(
    `INSERT INTO "Room" (id, "workspaceId", "ownerId", title) SELECT 'r' || n, $1, $2, 'Same' FROM generate_series(1, $3) n`,
    [...more, ROOMS_A_PAGE],
  );
  await host.sql(
    `INSERT INTO "Dataset" (id, "workspaceId", "ownerId", name, "rootPublicKey", "tableName")
     SELECT 'd' || n, $1, $2, 'd' || n, '', 'd' || n FROM generate_series(1, $3) n`,
    [...more, DATASETS_A_PAGE],
  );
  for (const [list, total] of [
    ["rooms", ROOMS_A_PAGE + 2],
    ["datasets", DATASETS_A_PAGE + 1],
  ] as const) {
    const first = await ann.api.myAccess[list].query({});
    const last = await ann.api.myAccess[list].query({ cursor: first.nextCursor });
    expect(new Set([...first[list], ...last[list]].map(({ id }) => id)).size).toBe(total);
    expect(last.nextCursor).toBeNull();
  }
});
