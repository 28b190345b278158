import { beforeAll, expect, test } from "vitest";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { attempt, routes, socketPaths } from "../../test/every-route";
import { openRoom } from "../../test/room-client";
import { furnishWorkspace, PUBLIC_ROUTES } from "../../test/route-inputs";
import { payrollTeam } from "../../test/test-data";
import { connectApi, refusal, testHost } from "../../test/test-host";
import { addUser } from "../workspaces/add-user";

const host = testHost();
const signIn = browserSignIns(host);

let cast: Awaited<ReturnType<typeof furnishWorkspace>>;
let browser: ReturnType<Awaited<ReturnType<typeof signIn>>["at"]>;
beforeAll(async () => {
  cast = await furnishWorkspace(host);
  const { slug } = cast.workspace;
  browser = (await signIn(await addUser({ email: "ada@acme.example", workspace: slug, admin: true }))).at(slug);
});

function bearer(key: string) {
  const headers = { authorization: `Bearer ${key}` };
  return { url: host.url, headers, ...connectApi(host.url, headers) };
}

const personalKey = async (limits) =>
  bearer((await browser.api.apiKeys.create.mutate({ name: "Script", ...limits })).key);

async function notAnswering(expected: string, caller, some: typeof routes) {
  const others = [];
  for (const route of some) {
    const outcome = await attempt(caller, route, cast.inputFor(route.name));
    if (outcome !== expected) others.push(`${route.name}: ${outcome}`);
  }
  return others;
}

async function describe(key: string) {
  const response = await fetch(`${host.url}/api/agent-key`, { headers: bearer(key).headers });
  return response.ok ? response.json() : response.status;
}

test("a key without admin actions is a member on every route", async () => {
  const key = await personalKey({ scope: "no_admin" });
  const forAdmins = routes.filter(({ audience, type }) => audience === "admin" && type !== "subscription");
  expect(await notAnswering("forbidden", key, forAdmins)).toEqual([]);
  expect(await key.api.models.list.query()).toMatchObject([{ url: null }]);
  await key.api.rooms.create.mutate({ title: "Mine" });
});

test("a read-only key reads, and is refused by every route that writes, over HTTP and on both sockets", async () => {
  const key = await personalKey({ scope: "read_only" });
  const writes = routes.filter(({ name, type }) => type === "mutation" || /^POST (?!\/api\/exports$)/.test(name));
  expect(await notAnswering("forbidden", key, writes)).toEqual([]);
  await cast.payroll.grant((await key.api.workspaces.current.query()).me, ["name"]);
  const reading = routes.filter(({ name }) =>
    /^(POST .api.exports|GET .api.(files|journal).*|datasets.query)$/.test(name),
  );
  expect(reading).toHaveLength(4);
  expect(await notAnswering("answered", key, reading)).toEqual([]);

  const { socket } = await bareSocket(host.url, key.headers);
  const answer = new Promise((resolve) => socket.once("message", (data) => resolve(JSON.parse(String(data)))));
  socket.send(JSON.stringify({ id: 1, method: "mutation", params: { path: "rooms.create", input: { title: "x" } } }));
  expect(await answer).toMatchObject({ error: { message: "This API key is read-only." } });
  socket.close();

  const [reader, writer] = [await openRoom(key, cast.roomId), await openRoom(cast.owner, cast.roomId)];
  expect([reader, writer].map(({ provider }) => provider.authorizedScope)).toEqual(["readonly", "read-write"]);
});

test("a key's expiry closes its sockets, and bounds the agent keys that it makes", async () => {
  const { id, key } = await browser.api.apiKeys.create.mutate({ name: "Brief", ttlSeconds: 3600 });
  const { api, headers } = bearer(key);
  await cast.payroll.grant((await api.workspaces.current.query()).me, ["name"]);
  const slices = [{ datasetId: cast.payroll.id, fieldIds: [cast.payroll.idOf("name")] }];
  const { expiresAt } = await api.agentKeys.create.mutate({ name: "Bounded", slices });
  expect(expiresAt).toBe((await api.apiKeys.list.query()).find((each) => each.id === id).expiresAt);

  await host.sql(`UPDATE "ApiKey" SET "expiresAt" = now() + interval '1.5 seconds' WHERE id = $1`, [id]);
  const { status, closed } = await bareSocket(host.url, headers);
  // On a busy machine the key may have expired before the handshake.
  expect(status === 101 ? await closed : status).toBeOneOf([4401, 401]);
  await expect(api.members.list.query()).rejects.toEqual(refusal("unauthenticated"));
});

test("an agent key lies inside its maker's grants, and shrinks and ends with them (P3, P4)", async () => {
  const { owner, asker, payroll } = await payrollTeam(await host.addWorkspace());
  const make = (name: string, fields: string[], where?, by = asker) =>
    by.api.agentKeys.create.mutate({
      name,
      slices: [{ datasetId: payroll.id, fieldIds: fields.map(payroll.idOf), scope: payroll.scopeOf(where) }],
    });
  const both = { department: ["Engineering", "Sales"] };
  await expect(make("a", ["bonus"])).rejects.toEqual(refusal("access_denied", /"bonus"/));
  await expect(make("a", ["salary"])).rejects.toEqual(refusal("field_locked"));
  await expect(make("a", ["name"], { salary: { low: "1" } })).rejects.toEqual(refusal("field_locked"));
  const sales = await payroll.grant(asker, ["bonus", "department"], { department: ["Sales"] });
  await expect(make("a", ["bonus"], both)).rejects.toEqual(refusal("access_denied", /all of those rows/));
  const engineering = await payroll.grant(asker, ["bonus", "department"], { department: ["Engineering"] });
  const { id, key, expiresAt } = await make("a", ["bonus"], both);
  await expect(make("A", ["name"])).rejects.toEqual(refusal("conflict"));

  const bonuses = async () =>
    (await describe(key)).reaches
      .filter(({ fields }) => fields.includes("bonus"))
      .flatMap(({ scope }) => scope[0].values);
  expect(await describe(key)).toMatchObject({ name: "a", person: { name: "Eli" }, expiresAt });
  expect((await asker.api.agentKeys.list.query())[0].lastUsedAt).not.toBeNull();
  expect(await bonuses()).toEqual(["Sales", "Engineering"]);
  await owner.api.grants.revoke.mutate({ grantId: engineering });
  expect(await bonuses()).toEqual(["Sales"]);
  await host.sql(`UPDATE "Grant" SET "expiresAt" = now() WHERE id = $1`, [sales]);
  expect(await bonuses()).toEqual([]);
  await payroll.grant(asker, ["bonus", "department", "name"]);
  expect((await describe(key)).reaches, "a wider grant does not widen it").toMatchObject([
    { dataset: "payroll", fields: ["department", "bonus"], scope: [{ field: "department", values: both.department }] },
  ]);
  await host.sql(`UPDATE "AgentKey" SET "expiresAt" = now() WHERE id = $1`, [id]);
  expect(await describe(key)).toBe(401);

  const owners = await make("b", ["name", "salary"], undefined, owner);
  await owner.api.datasets.setLock.mutate({ datasetId: payroll.id, fieldId: payroll.idOf("name"), locked: true });
  expect((await describe(owners.key)).reaches, "a later lock takes a field away").toMatchObject([
    { fields: ["salary"] },
  ]);
  await expect(asker.api.agentKeys.revoke.mutate({ agentKeyId: owners.id })).rejects.toEqual(refusal("not_found"));
  await owner.api.agentKeys.revoke.mutate({ agentKeyId: owners.id });
  expect(await describe(owners.key)).toBe(401);
});

test("an agent key opens no other route or socket, and a personal key does not open its door", async () => {
  const { key } = await cast.owner.api.agentKeys.create.mutate(cast.inputFor("agentKeys.create"));
  const closed = routes.filter(({ name, type }) => !PUBLIC_ROUTES.includes(name) && type !== "subscription");
  expect(await notAnswering("unauthenticated", bearer(key), closed)).toEqual([]);
  for (const path of socketPaths) expect((await bareSocket(host.url, bearer(key).headers, path)).status).toBe(401);
  expect(await describe(cast.owner.apiKey)).toBe(401);
});

test("admins see and revoke every key, and get no secret, hash, token or scope value (P2)", async () => {
  const { owner, asker, admin, payroll } = await payrollTeam(await host.addWorkspace());
  const scope = payroll.scopeOf({ name: ["planted-value"] });
  const slices = [{ datasetId: payroll.id, fieldIds: [payroll.idOf("bonus")], scope }];
  const made = await owner.api.agentKeys.create.mutate({ name: "bot", slices });
  const { id: modelId } = await admin.api.models.add.mutate({
    name: "m",
    kind: "openai",
    model: "m",
    apiKey: "sk-planted-1",
  });
  await owner.api.datasets.allow.mutate({
    datasetId: payroll.id,
    model: { id: modelId, addressVersion: 1, secretVersion: 1 },
  });
  const before = await admin.api.adminKeys.list.query();
  expect(before).toMatchObject({
    apiKeys: ["Root", "Sam", "Eli", "Fiona"].map((name) => ({ person: { name }, scope: "full" })),
    agentKeys: [{ name: "bot", slices: [{ dataset: "payroll", fields: ["name", "bonus"], rowsLimited: true }] }],
    secrets: [{ model: "m", hasSecret: true, changedAt: expect.any(String), allowances: 1 }],
    rootKeys: [{ dataset: "payroll", owner: { name: "Fiona" }, version: 1 }],
  });
  await admin.api.adminKeys.setSecret.mutate({ modelId, apiKey: "sk-planted-2" });
  const [secret] = (await admin.api.adminKeys.list.query()).secrets;
  expect(secret.allowances).toBe(0);
  expect(secret.changedAt > before.secrets[0].changedAt).toBe(true);
  await admin.api.journal.keys.query();
  await admin.api.journal.export.query({ after: 0 });
  await admin.api.journal.list.query({});
  await owner.api.agentKeys.list.query();

  const stored = await host.sql(
    `SELECT "tokenHash" AS value FROM "ApiKey" UNION SELECT "tokenHash" FROM "AgentKey" UNION SELECT token FROM "Grant"
     UNION SELECT secret FROM "Model" UNION SELECT "privateKey" FROM "JournalKey"`,
  );
  const secrets = [...stored.flatMap(({ value }) => value ?? []), made.key, owner.apiKey, admin.apiKey, "planted"];
  expect(secrets.filter((each) => admin.received.join().includes(each))).toEqual([]);
  expect(
    secrets.filter((each) => owner.received.at(-1).includes(each)),
    "its maker sees the scope",
  ).toEqual(["planted"]);
  expect(JSON.stringify(await host.sql(`SELECT * FROM "AgentKey"`))).not.toContain(made.key);

  await admin.api.adminKeys.setSecret.mutate({ modelId, apiKey: null });
  expect(await admin.api.models.list.query()).toMatchObject([{ hasKey: false }]);
  await admin.api.adminKeys.revokeAgentKey.mutate({ agentKeyId: made.id });
  expect(await describe(made.key)).toBe(401);
  const { closed } = await bareSocket(host.url, asker.headers);
  await admin.api.adminKeys.revokeApiKey.mutate({ apiKeyId: before.apiKeys[2].id });
  expect(await closed).toBe(4401);
});
