import { randomUUID } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { NO_ACCESS } from "../../lib/editor/room-socket";
import { newSeed } from "../../lib/owner-key/seed";
import { wrapSeed } from "../../lib/owner-key/wrap-seed";
import { browserSignIns } from "../../test/browser-sign-in";
import { connectRoom, openRoom } from "../../test/room-client";
import { addDataset, ask, payrollTeam, upload } from "../../test/test-data";
import { connectApi, testHost } from "../../test/test-host";
import { runAs } from "../platform/actor";
import { storeRoomFile } from "../rooms/files/room-files";
import { addUser } from "../workspaces/add-user";
import { appRouter } from "./router";

const host = testHost();
const signIn = browserSignIns(host);
const routes = Object.entries(appRouter._def.procedures).map(([path, { _def }]) => ({
  path,
  type: _def.type,
  audience: _def.meta.audience,
}));

/** Whatever the workspace holds has one of these in it. */
const SECRETS = /planted|Fiona|Engineering|731000\d|9173451/;

async function furnishWorkspace() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { owner, asker, admin, payroll } = cast;
  const { id: roomId } = await owner.api.rooms.create.mutate({
    title: "planted",
    markdown: "planted text",
    everyone: "editor",
  });
  await ask(owner, roomId, "average bonus by department");
  const { runId, waiting } = await ask(asker, roomId, "total bonus");
  const query = { from: "payroll" };
  const { id: liveBlockId } = await owner.api.liveBlocks.pin.mutate({ roomId, query, title: "planted", append: true });
  host.allowHosts.push("127.0.0.1");
  const settings = { name: "planted", kind: "openai-compatible", model: "planted", url: `${host.url}/v1` } as const;
  const { id: modelId } = await admin.api.models.add.mutate(settings);
  const { id: agentId } = await admin.api.agents.add.mutate({ name: "planted", modelId });
  await admin.api.invites.create.mutate({ note: "planted" });
  const idIn = async (table: string) =>
    (await host.sql(`SELECT id FROM "${table}" WHERE "workspaceId" = $1`, [workspace.id]))[0].id;
  const grant = payroll.sign(asker, ["bonus"]);
  const credentials = { password: "x", tls: "off" };
  const { threadId } = await owner.api.threads.post.mutate({ roomId, text: "planted" });
  const file = await owner.act(() => storeRoomFile(roomId, "planted.txt", [Buffer.from("planted")]));
  const commented = await asker.api.comments.add.mutate({ roomId, text: "planted @Fiona", on: { words: "text" } });
  const { id: releaseId } = await owner.api.releases.propose.mutate({
    blockId: (await ask(owner, roomId, "total level")).blockId,
  });
  const envelope = payroll.signEnvelope([asker], ["name"]);
  const { id: envelopeId } = await owner.api.envelopes.add.mutate({ envelope });
  // So that the owner has an offer to read too.
  const offered = await addDataset(asker, "offered", "planted\n1\n");
  await offered.offer(owner);

  // Every route is offered all of this, and takes what its schema names.
  const everyId = {
    ...{ roomId, runId, modelId, agentId, requestId: waiting.requestId, datasetId: payroll.id, personId: owner.id },
    ...{
      blockId: await idIn("Block"),
      grantId: await idIn("Grant"),
      inviteId: await idIn("Invite"),
      apiKeyId: await idIn("ApiKey"),
    },
    ...{
      uploadId: await upload(owner, "planted\n1\n"),
      fieldId: payroll.idOf("salary"),
      fieldIds: [payroll.idOf("bonus")],
    },
    ...{
      name: "x",
      title: "x",
      text: "x",
      question: "x",
      locked: false,
      options: {},
      lock: [],
      mode: "replace",
      version: 1,
      after: 0,
      everyone: "editor",
    },
    ...{
      grant,
      rootPublicKey: "a".repeat(64),
      token: "guess",
      current: "a wrong guess",
      next: "another password",
      workspaceName: "x",
    },
    ...{
      connection: { host: "127.0.0.1", port: Number(new URL(host.url).port), database: "x", user: "x", ...credentials },
      credentials,
      relation: { schema: "x", table: "x" },
      fingerprint: "x",
    },
    ...{ threadId, releaseId },
    ...{ cedar: "", rules: "", approvalId: runId },
    ...{ fileId: file.id, addresses: [file.address] },
    ...{ liveBlockId, query, display: "table" },
    ...{ envelope, envelopeId, holderId: asker.id, keyVersion: 2, tokens: [], signature: "0".repeat(128) },
    account: { name: "Zed", email: "zed2@example.com", password: "a long password" },
  };
  const elsewhere = { ...settings, name: "x", model: "x", modelId };
  const wrapped = await wrapSeed(newSeed(), "a passphrase");
  const special = {
    "datasets.query": { from: "payroll" },
    "datasets.exportSummary": { from: "payroll" },
    "datasets.allow": { ...everyId, model: { id: modelId, addressVersion: 1, secretVersion: 1 } },
    "account.chooseMail": { requestMail: false },
    "comments.reply": { ...commented, text: "x" },
    "comments.edit": { ...commented, text: "x" },
    "comments.delete": commented,
    "comments.resolve": commented,
    "comments.move": { roomId, moves: [] },
    "notifications.mark": commented,
    "grants.add": grant,
    "imports.addRoom": { name: "x", content: "", parentId: roomId },
    "imports.relink": { roomId, changes: [] },
    "rooms.move": { roomId, parentId: null },
    "policy.check": { cedar: "", rules: "" },
    "policy.dryRun": { cedar: "", rules: "" },
    "policy.version": { version: 0 },
    "policy.clearMark": { target: `rooms/${roomId}`, mark: "X" },
    "journal.list": { run: runId },
    "journal.setWebhook": { url: host.url },
    "search.find": { text: "planted" },
    "history.mergeEdits": { ...everyId, updates: [] },
    "suggestions.ask": { roomId, agent: "planted", action: "rewrite", anchor: "", head: "" },
    "suggestions.accept": { roomId, ids: [runId] },
    "suggestions.reject": { roomId, ids: [runId] },
    "rootKeys.planHandover": { datasetId: offered.id },
    "ownerKey.create": wrapped,
    "ownerKey.rewrap": { wrapped, signature: "0".repeat(128) },
    "models.add": elsewhere,
    "models.update": elsewhere,
    "models.test": elsewhere,
  };
  return { ...cast, workspace, roomId, inputFor: (path: string) => special[path] ?? everyId };
}

let victim: Awaited<ReturnType<typeof furnishWorkspace>>;
beforeAll(async () => {
  victim = await furnishWorkspace();
});

/** Calls a route, and gives its error's code, or "answered". */
async function attempt(api, { path, type }) {
  const [route, input] = [path.split(".").reduce((node, key) => node[key], api), victim.inputFor(path)];
  const called =
    type === "subscription"
      ? new Promise((onData, onError) => route.subscribe(input, { onData, onError }))
      : route[type === "query" ? "query" : "mutate"](input);
  return called.then(
    () => "answered",
    (error) => error.data?.code ?? error.message,
  );
}

async function attemptAll(api, some = routes) {
  const outcomes = {};
  for (const route of some) outcomes[route.path] = await attempt(api, route);
  return outcomes;
}

async function victimsRows() {
  const tables = await host.sql(
    "SELECT table_name FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'workspaceId'",
  );
  const rows = (name: string) => `SELECT t::text FROM "${name}" t WHERE "workspaceId" = $1`;
  return host.sql(`${tables.map(({ table_name }) => rows(table_name)).join(" UNION ALL ")} ORDER BY 1`, [
    victim.workspace.id,
  ]);
}

async function newStranger() {
  const user = { email: `${randomUUID()}@example.com`, workspace: `s-${randomUUID().slice(0, 8)}`, admin: true };
  const browser = await signIn(await runAs({ kind: "system" }, () => addUser(user)));
  return { atHome: browser.at(user.workspace), atVictims: browser.at(victim.workspace.slug) };
}

const pathsWith = (outcomes, outcome: string) => Object.keys(outcomes).filter((path) => outcomes[path] === outcome);
const calls = routes.filter(({ type }) => type !== "subscription");

test("an admin of another workspace, given every id, gets nothing from any route and changes nothing (P1)", async () => {
  // The workspace's own edits are still being indexed.
  const due = () => host.sql("SELECT FROM graphile_worker.jobs WHERE run_at < now() + interval '30 seconds'");
  await expect.poll(due).toEqual([]);
  const before = await victimsRows();
  const { atHome, atVictims } = await newStranger();
  const outcomes = await attemptAll(atHome.api);
  // A route that refuses the input's shape was not tried: give it its input above.
  expect([...pathsWith(outcomes, "invalid_input"), ...pathsWith(outcomes, "internal")]).toEqual([]);
  expect(atHome.received.join()).not.toMatch(SECRETS);

  const inside = calls.filter(({ audience }) => audience === "member" || audience === "admin");
  expect(new Set(Object.values(await attemptAll(atVictims.api, inside)))).toEqual(new Set(["not_found"]));
  expect(atVictims.received.join()).not.toMatch(SECRETS);
  expect(await victimsRows()).toEqual(before);
});

test("the same calls do give a member what the workspace holds", async () => {
  const outcomes = await attemptAll(
    victim.owner.api,
    routes.filter(({ type, audience }) => type !== "mutation" && audience === "member"),
  );
  expect(new Set(Object.values(outcomes))).toEqual(new Set(["answered"]));
  for (const secret of SECRETS.source.split("|")) expect(victim.owner.received.join()).toMatch(new RegExp(secret));
});

test("only the listed routes answer someone who is not signed in, and admins' routes refuse a member", async () => {
  const outcomes = await attemptAll(connectApi(host.url, {}).api, calls);
  expect(Object.keys(outcomes).filter((path) => outcomes[path] !== "unauthenticated")).toEqual([
    "invites.preview",
    "invites.register",
    "setup.needed",
    "setup.preview",
    "setup.complete",
  ]);
  const forAdmins = await attemptAll(
    victim.asker.api,
    routes.filter(({ audience }) => audience === "admin"),
  );
  expect(new Set(Object.values(forAdmins))).toEqual(new Set(["forbidden"]));
});

test("a room that is open in memory gives another workspace's member no byte on its socket (P1)", async () => {
  const insider = await openRoom(victim.owner, victim.roomId);
  expect(Buffer.concat(insider.received).toString()).toContain("planted text");
  const { atHome, atVictims } = await newStranger();
  const [fromHome, byName] = [atHome, atVictims].map(({ headers }) =>
    connectRoom({ url: host.url, headers }, victim.roomId),
  );
  await expect.poll(() => fromHome.closeCodes).toContain(NO_ACCESS);
  await expect.poll(() => byName.closeCodes.length).toBeGreaterThan(0);
  expect([...fromHome.received, ...byName.received]).toEqual([]);
  expect(
    (await fetch(`${host.url}/api/uploads`, { method: "POST", headers: atVictims.headers, body: "a\n1" })).status,
  ).toBe(404);
});
