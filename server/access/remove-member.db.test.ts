import { expect, test } from "vitest";
import { browserSignIns } from "../../test/browser-sign-in";
import { openRoom } from "../../test/room-client";
import { ask, payrollTeam, reads } from "../../test/test-data";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { runAs } from "../platform/actor";
import { addUser } from "../workspaces/add-user";
import { requestAccess } from "./requests/raise-request";

const host = testHost();
const signIn = browserSignIns(host);

async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const remove = ({ id }: { id: string }) => cast.admin.api.members.remove.mutate({ personId: id });
  const addByEmail = (email: string) => runAs({ kind: "system" }, () => addUser({ email, workspace: workspace.slug }));
  return { ...cast, workspace, remove, addByEmail };
}

test("removing a member ends their key, socket, requests and runs, and nobody can grant to them", async () => {
  const { owner, asker, payroll, roomId, remove } = await team();
  const { runId } = await ask(asker, roomId, "total bonus");
  const socket = await openRoom(asker, roomId);
  await remove(asker);

  expect(await reads(asker)).toBe("unauthenticated");
  await expect.poll(() => socket.closeCodes.length).toBeGreaterThan(0);
  await expect.poll(() => host.sql(`SELECT status FROM "Run" WHERE id = $1`, [runId])).toEqual([{ status: "failed" }]);
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "withdrawn" }]);
  expect((await owner.api.members.list.query()).map(({ name }) => name)).toEqual(["Fiona", "Root", "Sam"]);
  await expect(payroll.grant(asker, ["name"])).rejects.toEqual(refusal("not_found"));
  expect(await owner.api.rooms.get.query({ roomId }), "their room stays").toMatchObject({ owner: { name: "Eli" } });
});

test("their browser loses the workspace, and coming back gives none of their access back", async () => {
  const { workspace, owner, third, payroll, remove, addByEmail } = await team();
  const user = await addByEmail(`nia@${workspace.slug}.example`);
  const { api } = (await signIn(user)).at(workspace.slug);
  const { me: nia } = await api.workspaces.current.query();
  await payroll.grant(nia, ["name"]);
  await payroll.envelope([nia, third], ["bonus"]);
  const grantId = await payroll.grantPassable([nia], third, ["bonus"]);
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Shared" });
  await owner.api.rooms.share.mutate({ roomId, people: [{ personId: nia.id, role: "viewer" }] });

  await remove(nia);
  await expect(api.datasets.list.query()).rejects.toEqual(refusal("not_found"));
  expect(await api.workspaces.list.query()).toEqual([]);

  await addByEmail(user.email);
  expect(await reads({ api })).toBe("access_denied");
  expect(await reads(connectApi(host.url, { authorization: `Bearer ${user.apiKey}` }))).toBe("unauthenticated");
  expect((await api.rooms.list.query()).map(({ title }) => title)).toEqual(["Planning"]);
  const fieldIds = [payroll.idOf("bonus")];
  await api.requests.create.mutate({ datasetId: payroll.id, fieldIds });
  expect(await api.requests.list.query()).toMatchObject([{ status: "pending" }]);
  await expect(third.api.grants.pass.mutate({ grantId, holderId: nia.id, fieldIds })).rejects.toEqual(
    refusal("forbidden"),
  );
  await payroll.rotate();
  expect((await reads(third)).fields).toContain("bonus");
});

test("removing an owner gives no admin their dataset, and stops it from being approved or waited for (P2, P9)", async () => {
  const { owner, asker, third, admin, payroll, roomId, remove, addByEmail } = await team();
  await payroll.envelope([admin], ["bonus"]);
  await ask(third, roomId, "total bonus");
  await remove(owner);

  expect((await reads(asker)).fields).toEqual(["name", "department", "level"]);
  expect(await third.api.requests.list.query()).toMatchObject([
    { status: "denied", note: expect.stringMatching(/left/) },
  ]);
  const asked = { datasetId: payroll.id, fieldIds: [payroll.idOf("bonus")] };
  await expect(admin.api.requests.create.mutate(asked)).rejects.toEqual(refusal("forbidden", /Fiona.*left/));
  expect(await reads(admin)).toBe("access_denied");

  const { apiKey } = await addByEmail(owner.email);
  expect((await reads(connectApi(host.url, { authorization: `Bearer ${apiKey}` }))).fields).toContain("salary");
});

test("of two admins who remove each other, one stays", async () => {
  const { workspace, admin, remove } = await team();
  await expect(remove(admin)).rejects.toEqual(refusal("invalid_input", /yourself/));
  const other = await workspace.addMember("Ola", "admin");
  const outcomes = await Promise.allSettled([remove(other), other.api.members.remove.mutate({ personId: admin.id })]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

test("someone who is invited back is offered what every member was granted", async () => {
  const { owner, asker, third, admin, payroll, remove, addByEmail } = await team();
  for (const member of [asker, third, admin])
    await owner.api.grants.add.mutate({ ...payroll.sign(member, ["bonus"]), forEveryone: true });
  const newcomers = () => owner.api.grants.newcomers.query({ datasetId: payroll.id });
  await remove(third);
  expect(await newcomers()).toEqual([]);
  await addByEmail(third.email);
  expect(await newcomers()).toMatchObject([{ people: [{ name: "Sam" }] }]);
});

test("a request that was past the door when its asker was removed does not reach the owner", async () => {
  const { owner, asker, payroll, remove } = await team();
  await remove(asker);
  const late = asker.act(() => requestAccess(payroll.id, [payroll.idOf("bonus")], { scope: [], reason: "" }));
  await expect(late).rejects.toThrow(/not a member/);
  expect(await owner.api.requests.list.query()).toEqual([]);
});
