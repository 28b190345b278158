import { afterAll, expect, test } from "vitest";
import { ROOM_SOCKET_PATH } from "../../lib/editor/room-socket";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { gateCast } from "../../test/gate-cast";
import { callsThenEchoes } from "../../test/mock-provider";
import { openRoom } from "../../test/room-client";
import { smtpListener } from "../../test/smtp-listener";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam, reads, waitFor } from "../../test/test-data";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { requestAccess } from "../access/requests/raise-request";
import { DEFAULT_POLICY } from "../gate/policy/default-policy";
import { runAs } from "../platform/actor";
import { readConfig } from "../platform/config";
import { addUser } from "../workspaces/add-user";

const smtp = await smtpListener();
afterAll(() => smtp.close());
const host = testHost();
host.mail = readConfig(smtp.env).mail;
const signIn = browserSignIns(host);

const stepUp = (approver: string, when = "true") =>
  `@decision("step_up") @approver("${approver}") forbid (principal, action, resource) when { ${when} };`;
const defer = (when: string) =>
  `@decision("defer") @until("later") forbid (principal, action, resource) when { ${when} };`;
const setRole = (by, { id: personId }, role) => by.api.members.setRole.mutate({ personId, role });

async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const remove = ({ id }: { id: string }) => cast.admin.api.members.remove.mutate({ personId: id });
  const addByEmail = (email: string) => runAs({ kind: "system" }, () => addUser({ email, workspace: workspace.slug }));
  return { ...cast, workspace, remove, addByEmail };
}

test("deactivating ends sign-ins, sockets, keys, grants and every kind of run, and reactivating restores none", async () => {
  const { workspace, owner, admin, payroll, roomId, remove, addByEmail } = await team();
  const user = await addByEmail(`dee@${workspace.slug}.example`);
  const dee = { url: host.url, ...(await signIn(user)).at(workspace.slug) };
  const { me } = await dee.api.workspaces.current.query();
  await payroll.grant(me, ["name"]);
  const slices = [{ datasetId: payroll.id, fieldIds: [payroll.idOf("name")] }];
  const { key } = await dee.api.agentKeys.create.mutate({ name: "bot", slices });
  const sockets = [await bareSocket(host.url, dee.headers), await bareSocket(host.url, dee.headers, ROOM_SOCKET_PATH)];
  const room = await openRoom(dee, roomId);

  let script = callsThenEchoes(["list_datasets", {}]);
  await addAgent(host, admin, (turn) => script(turn));
  const restrict = (cedar: string) => admin.api.policy.save.mutate({ cedar: DEFAULT_POLICY + cedar, rules: "" });
  const onRequest = await ask(dee, roomId, "total bonus");
  await restrict(stepUp("admin"));
  const onApproval = await ask(dee, roomId, "Go", "helper");
  await restrict(defer("true"));
  const deferred = await ask(dee, roomId, "Go", "helper");
  const modelCalled = new Promise((called) => (script = () => new Promise(called)));
  await dee.api.runs.start.mutate({ roomId, question: "Go", agent: "helper" });
  await modelCalled;
  // A run whose job no worker has taken yet.
  const queued = await ask(dee, roomId, "Hello?");
  await host.sql(`UPDATE "Run" SET status = 'queued', "endedAt" = NULL WHERE id = $1`, [queued.runId]);
  const statuses = async () =>
    (await host.sql(`SELECT status FROM "Run" WHERE "personId" = $1 ORDER BY "createdAt"`, [me.id])).map(
      (run) => run.status,
    );
  expect([onRequest.waiting.requestId, onApproval.held.kind, deferred.held.kind]).toEqual([
    expect.any(String),
    "approval",
    "deferral",
  ]);
  expect(await statuses()).toEqual(["waiting", "waiting", "waiting", "running", "queued"]);
  const credentials = () =>
    Promise.all(
      [
        ["/api/trpc/members.list", dee.headers],
        ["/api/trpc/members.list", { authorization: `Bearer ${user.apiKey}` }],
        ["/api/agent-key", { authorization: `Bearer ${key}` }],
      ].map(async ([path, headers]) => (await fetch(host.url + path, { headers })).status),
    );
  expect(await credentials()).toEqual([200, 200, 200]);

  await remove(me);
  expect(await statuses()).toEqual(Array(5).fill("failed"));
  expect(await credentials()).toEqual([401, 401, 401]);
  expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([4401, 4401]);
  await expect.poll(() => room.closeCodes.length).toBeGreaterThan(0);
  expect(await admin.api.approvals.count.query()).toBe(0);
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "withdrawn" }]);
  expect((await owner.api.members.list.query()).map(({ name }) => name)).not.toContain("Dee");
  await expect(payroll.grant(me, ["name"])).rejects.toEqual(refusal("not_found"));

  await admin.api.members.reactivate.mutate({ personId: me.id });
  expect(await credentials()).toEqual([401, 401, 401]);
  expect(await reads((await signIn(user)).at(workspace.slug))).toBe("access_denied");
});

test("their browser loses the workspace, and coming back gives none of their access back", async () => {
  const { workspace, owner, third, payroll, remove, addByEmail } = await team();
  const user = await addByEmail(`nia@${workspace.slug}.example`);
  let { api } = (await signIn(user)).at(workspace.slug);
  const { me: nia } = await api.workspaces.current.query();
  await payroll.grant(nia, ["name"]);
  await payroll.envelope([nia, third], ["bonus"]);
  const grantId = await payroll.grantPassable([nia], third, ["bonus"]);
  const { id: roomId } = await owner.api.rooms.create.mutate({ title: "Shared" });
  await owner.api.rooms.share.mutate({ roomId, people: [{ personId: nia.id, role: "viewer" }] });

  await remove(nia);
  ({ api } = (await signIn(user)).at(workspace.slug));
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
  expect(await remove(owner)).toEqual({ owns: ["payroll"] });

  expect(await asker.api.datasets.list.query()).toMatchObject([{ ownerHasLeft: true }]);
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

test("an admin deletes a dataset only once its owner has gone", async () => {
  const { owner, asker, admin, payroll, remove } = await team();
  const drop = () => admin.api.members.deleteDataset.mutate({ datasetId: payroll.id });
  await expect(drop()).rejects.toEqual(refusal("forbidden", /Only Fiona/));
  await remove(owner);
  await drop();
  expect(await asker.api.datasets.list.query()).toEqual([]);
});

test("the last admin neither leaves nor steps down, whatever two admins do at once", async () => {
  const leave = (me) => me.api.members.leave.mutate();
  const demote = (me, other) => setRole(me, other, "member");
  const stepDown = (me) => demote(me, me);
  const deactivate = (me, other) => me.api.members.remove.mutate({ personId: other.id });
  for (const [first, second] of [
    [leave, leave],
    [demote, demote],
    [stepDown, leave],
    [deactivate, demote],
    [stepDown, stepDown],
  ]) {
    const workspace = await host.addWorkspace();
    const [ada, ola] = [await workspace.addMember("Ada", "admin"), await workspace.addMember("Ola", "admin")];
    const outcomes = await Promise.allSettled([first(ada, ola), second(ola, ada)]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    const admins = `SELECT FROM "Member" WHERE "workspaceId" = $1 AND role = 'admin' AND "removedAt" IS NULL`;
    expect(await host.sql(admins, [workspace.id])).toHaveLength(1);
  }
});

test("someone who leaves stays signed in, and no admin can pull them back", async () => {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  const { api } = (await signIn(await addUser({ email: "lee@acme.example", workspace: workspace.slug }))).at(
    workspace.slug,
  );
  await api.members.leave.mutate();
  expect(await api.workspaces.list.query()).toEqual([]);
  const [, lee] = (await admin.api.members.roster.query()).members;
  expect(lee).toMatchObject({ name: "Lee", status: "left" });
  await expect(admin.api.members.reactivate.mutate({ personId: lee.id })).rejects.toEqual(
    refusal("conflict", /invite/),
  );
  await expect(admin.api.members.leave.mutate()).rejects.toEqual(refusal("conflict", /needs an admin/));
});

test("an invite is emailed, and a demotion ends its maker's invites and sockets", async () => {
  const workspace = await host.addWorkspace();
  const [ada, ola] = [await workspace.addMember("Ada", "admin"), await workspace.addMember("Ola", "admin")];
  await expect(ola.api.invites.create.mutate({ email: ada.email })).rejects.toEqual(refusal("conflict"));
  const { url, emailed } = await ola.api.invites.create.mutate({ email: "new@acme.example", role: "admin" });
  expect(emailed).toBe(true);
  await expect.poll(() => smtp.received.find(({ to }) => to[0] === "new@acme.example")?.body).toContain(url);

  const { closed } = await bareSocket(host.url, ola.headers);
  await setRole(ada, ola, "member");
  expect(await closed).toBe(4401);
  await expect(ada.api.invites.preview.query({ token: url.split("/").at(-1) })).rejects.toEqual(refusal("not_found"));
  await expect(ola.api.members.roster.query()).rejects.toEqual(refusal("forbidden"));
});

test("a call that waits on an admin goes to whoever is one now", async () => {
  const { admin, third, restrict, attempt, approve, after } = await gateCast(host, { tools: ["list_datasets"] });
  await restrict(stepUp("admin"));
  const run = await attempt(["list_datasets", {}]);
  await setRole(admin, third, "admin");
  await setRole(third, admin, "member");
  await expect(approve(run, admin)).rejects.toEqual(refusal("not_found"));
  await expect.poll(() => third.api.approvals.count.query()).toBe(1);
  await approve(run, third);
  expect((await after(run)).results).toMatchObject([{ ok: true }]);
});

test("a call that only a deactivated person could approve is declined, and its run goes on (P9)", async () => {
  const { admin, asker, third, roomId, restrict } = await gateCast(host, { tools: ["list_datasets"] });
  await restrict(stepUp("room-owner"));
  const { runId, held } = await ask(third, roomId, "total level");
  expect(held.awaited).toEqual([[{ id: asker.id, name: "Eli" }]]);
  await admin.api.members.remove.mutate({ personId: asker.id });
  const waitNow = async () => (await third.api.runs.get.query({ runId })).calls[0].content.waits[0];
  await expect.poll(waitNow).toMatchObject({ status: "declined", note: expect.stringMatching(/Nobody/) });
  await expect.poll(async () => (await waitFor(third, runId)).status).not.toBe("waiting");
});

test("policy sees a new role at a run's next call, and in a call that is deferred", async () => {
  const { admin, asker, roomId } = await team();
  const calls = callsThenEchoes(["list_datasets", {}]);
  let beforeReply = () => setRole(admin, asker, "member");
  await addAgent(host, admin, async (turn) => (await beforeReply(), calls(turn)));
  await admin.api.policy.save.mutate({ cedar: DEFAULT_POLICY + defer('principal.role == "member"'), rules: "" });
  await setRole(admin, asker, "admin");
  const { runId, held } = await ask(asker, roomId, "Go", "helper");
  expect(held?.kind).toBe("deferral");
  beforeReply = async () => undefined;
  await setRole(admin, asker, "admin");
  await expect.poll(async () => (await waitFor(asker, runId)).status).toBe("succeeded");
});
