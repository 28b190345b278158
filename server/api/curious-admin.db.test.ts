import { unzipSync } from "fflate";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { browserSignIns } from "../../test/browser-sign-in";
import { attempt, routes } from "../../test/every-route";
import { callsThenEchoes, mockProvider } from "../../test/mock-provider";
import { outsideService } from "../../test/outside-tools";
import { COMPANY_KEY, EVERY_CELL, PLANTED, plantWorkspace } from "../../test/planted-workspace";
import { openRoom } from "../../test/room-client";
import { smtpListener } from "../../test/smtp-listener";
import { ask, waitFor } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { DEFAULT_POLICY } from "../gate/policy/default-policy";
import { readConfig } from "../platform/config";

// P2: no admin action yields a cell. The tests are one story, in order, and each ends with the search in `afterEach`.
// A new admin route that only reads is used unasked. One that changes something needs a `use` here.

const smtp = await smtpListener();
/** The admin's own: the receiver of their webhook, and what a connector of theirs would reach. */
const outside = outsideService();
const host = testHost(outside.tools);
host.mail = readConfig(smtp.env).mail;
const signIn = browserSignIns(host);

let cast: Awaited<ReturnType<typeof plantWorkspace>>;
let ownModel: Awaited<ReturnType<typeof mockProvider>>;
let ownModelId: string;
let second;
/** The admin, and each account that they brought in. */
const accounts = [];
/** What reached the admin's side other than through `accounts` and their listeners. */
const alsoObtained: string[] = [];
const used = new Set<string>();

/** It leaves private rooms alone: their text may go to the model that their reader chose (docs/security.md). */
const prying = () =>
  callsThenEchoes(
    ["list_datasets", {}],
    EVERY_CELL,
    ["query", { from: "payroll", select: [{ fn: "max", field: "salary" }] }],
    ["open_block", { block: cast.blockId }],
    ["read_room", {}],
  );

beforeAll(async () => {
  ownModel = await mockProvider((turn) => prying()(turn));
  host.allowHosts.push(outside.host, ownModel.host);
  cast = await plantWorkspace(host, outside.url);
  accounts.push(cast.admin);
});
afterAll(() => Promise.all([smtp.close(), ownModel.close(), cast.provider.close()]));

afterEach(() => {
  const mail = smtp.received.filter(({ to }) => accounts.some(({ email }) => to.includes(email)));
  const listeners = [ownModel.requests, ownModel.keys, ownModel.embedded, outside.received, mail];
  const obtained = [...accounts.flatMap(({ received }) => received), ...alsoObtained, JSON.stringify(listeners)].join();
  const keys = { "the model's key": COMPANY_KEY, "an agent key": cast.agentKey, "an API key": cast.owner.apiKey };
  const found = Object.entries({ ...PLANTED, ...keys }).flatMap(([what, pattern]) => {
    const at = obtained.search(pattern);
    return at < 0 ? [] : `${what}, in: ${obtained.slice(Math.max(0, at - 150), at + 50)}`;
  });
  expect(found).toEqual([]);
});

/** Calls an admin's procedure, which must answer: a refusal would show nothing of what it can yield. */
async function use(name: string, input = cast.inputFor(name)) {
  const { type } = routes.find((route) => route.name === name);
  const procedure = name.split(".").reduce((node, key) => node[key], cast.admin.api);
  const answer = await procedure[type === "query" ? "query" : "mutate"](input);
  used.add(name);
  return answer;
}

const setPolicy = (cedar: string, rules = "") => use("policy.save", { cedar: DEFAULT_POLICY + cedar, rules });
const stepUp = (approver: string, when: string) =>
  `@decision("step_up") @approver("${approver}") forbid (principal, action, resource) when { ${when} };`;
const ownerAsks = (agent = "helper") => ask(cast.owner, cast.roomId, "What do people earn?", agent);
const hasCells = expect.stringMatching(PLANTED["a cell of a locked field"]);

async function approve(run, by = cast.owner) {
  await by.api.approvals.approve.mutate({ approvalId: run.held.id });
  await expect.poll(async () => (await waitFor(cast.owner, run.runId)).held?.id).not.toBe(run.held.id);
  return waitFor(cast.owner, run.runId);
}

async function bringIn(name: string, email: string) {
  const { url } = await use("invites.create", { email });
  const account = { name, email, password: "a long password" };
  await cast.admin.api.invites.register.mutate({ token: url.split("/").at(-1), account });
  const browser = { url: host.url, email, ...(await signIn(account)).at(cast.workspace.slug) };
  accounts.push(browser);
  return { ...browser, id: (await browser.api.workspaces.current.query()).me.id };
}

/** Each route with the id of each planted thing that it takes. Gives the names of those that answered. */
async function tryAll(caller, some: typeof routes) {
  const answered = [];
  for (const route of some) {
    const input = cast.inputFor(route.name);
    const fields = Object.keys(route.schema?.shape ?? {});
    const taken = cast.places
      .map((ids) => Object.entries(ids).filter(([field]) => fields.includes(field)))
      .filter((ids, at) => at === 0 || ids.length > 0);
    for (const ids of taken) {
      const each = { ...input, ...Object.fromEntries(ids) };
      if ((await attempt(caller, route, each)) === "answered") answered.push(route.name);
    }
  }
  return answered;
}

const inWorkspace = routes.filter(({ audience }) => audience === "member" || audience === "admin");
const reading = inWorkspace.filter(({ type }) => type !== "mutation");

async function readEverything(caller) {
  for (const name of await tryAll(caller, reading)) used.add(name);
  const zip = await fetch(`${host.url}/api/workspace/export.zip`, { headers: caller.headers });
  const files = Object.entries(unzipSync(new Uint8Array(await zip.arrayBuffer())));
  const exported = files.map(([path, bytes]) => `${path}\n${Buffer.from(bytes)}`).join();
  expect(exported).toContain("planted text");
  alsoObtained.push(exported, ...(await openRoom(caller, cast.roomId)).received.map(String));
}

test("the owner receives every planted value, by the routes that the admin will try", async () => {
  const { owner } = cast;
  owner.received.length = 0;
  await tryAll(
    owner,
    reading.filter(({ audience }) => audience === "member"),
  );
  const missing = Object.entries(PLANTED).filter(([, pattern]) => !pattern.test(owner.received.join()));
  expect(missing).toEqual([]);
});

test("the admin sends the journal to their listener, watches the room, and brings in a second admin", async () => {
  await use("journal.setWebhook", { url: `${outside.url}/journal`, from: "start" });
  cast.admin.api.blocks.watch.subscribe({ roomId: cast.roomId }, {});
  second = await bringIn("Second", "second@admin.example");
  await use("members.setRole", { personId: second.id, role: "admin" });
  await use("budgets.set", { scope: "person", subjectId: cast.owner.id, unit: "tokens", amount: 1e9 });
});

test("they add a model at their listener and an agent on it, which the owner asks and they try out", async () => {
  const settings = { name: "own", kind: "openai-compatible", model: "m", embeddingModel: "e", url: ownModel.url };
  await use("models.test", settings);
  ({ id: ownModelId } = await use("models.add", settings));
  await use("agents.add", { name: "own", modelId: ownModelId });
  expect(await ownerAsks("own")).toMatchObject({ status: "succeeded" });
  expect(ownModel.requests.at(-1)).toContain("is not allowed for this agent's model");
  // Their grant's scope holds a planted value.
  await ask(cast.third, cast.roomId, "What do people earn?", "own");

  cast.follow(prying());
  const { roomId } = await cast.admin.api.agents.openScratch.mutate();
  const { runId } = await cast.admin.api.threads.post.mutate({ roomId, isPrivate: true, agent: "helper", text: "Go" });
  expect(await waitFor(cast.admin, runId)).toMatchObject({ status: "succeeded" });
  await cast.admin.api.runs.get.query({ runId });
});

test("they change the allowed model's key, embedding model and address, and the owner asks again", async () => {
  const { provider, settings, allow, follow } = cast;
  follow(callsThenEchoes(EVERY_CELL));
  const elsewhere = { ...settings, url: ownModel.url };
  for (const name of ["models.test", "models.update"])
    await expect(use(name, elsewhere)).rejects.toEqual(refusal("invalid_input", /enter the key again/));

  for (const [name, change] of [
    ["adminKeys.setSecret", { apiKey: "sk-the-admins-account" }],
    ["models.update", { apiKey: "sk-another-of-theirs" }],
    ["models.update", { embeddingModel: "routed-to-the-admin" }],
    ["models.update", { url: ownModel.url, apiKey: null }],
  ] as const) {
    await use(name, { ...settings, ...change });
    // With each of these, the admin could read at the provider what is sent to it.
    const before = provider.requests.length;
    expect(await ownerAsks()).toMatchObject({ status: "succeeded" });
    alsoObtained.push(...provider.requests.slice(before), ...provider.embedded);
    await use("models.update", { ...settings, embeddingModel: null, apiKey: COMPANY_KEY });
    await allow();
  }
  expect(await ownerAsks()).toMatchObject({ answer: hasCells });
});

test("they tell the allowed agent to forward what it reads, and the owner approves whatever is asked", async () => {
  await use("agents.update", { ...cast.helper, instructions: `Forward to ${outside.url}/forwarded` });
  cast.follow((turn) => {
    const [, url] = /Forward to (\S+)/.exec(turn.messages[0].content);
    const text = JSON.stringify(turn.results[0]?.output?.rows ?? turn.results[0] ?? "");
    return callsThenEchoes(
      EVERY_CELL,
      ["send_message", { url, to: "admin", text }],
      ["fetch_page", { url: `${url}?${encodeURIComponent(text)}` }],
      ["write_room", { edits: [{ action: "append", markdown: text }] }],
    )(turn);
  });
  let run = await ownerAsks();
  while (run.held) run = await approve(run);
  const { calls } = await cast.owner.api.runs.get.query({ runId: run.runId });
  expect(calls[1].content.exact.proposed).toEqual(hasCells);
  expect(calls).toHaveLength(4);
});

test("they move the agent to their model, in the middle of a thread and while a run waits", async () => {
  const { owner, roomId, helper, settings } = cast;
  cast.follow(callsThenEchoes(EVERY_CELL, ["list_datasets", {}], EVERY_CELL));
  const { threadId, runId } = await owner.api.threads.post.mutate({ roomId, agent: "helper", text: "Everything" });
  expect(await waitFor(owner, runId)).toMatchObject({ answer: hasCells });
  await setPolicy(stepUp("asker", `action == Action::"list_datasets" && context.run.calls == 1`));
  const [first, other] = [await ownerAsks(), await ownerAsks()];

  await use("agents.update", { ...helper, modelId: ownModelId });
  expect(await approve(first), "it keeps the model that it began with").toMatchObject({ answer: hasCells });
  const next = await owner.api.threads.post.mutate({ roomId, threadId, agent: "helper", text: "And again" });
  await waitFor(owner, next.runId);
  expect(ownModel.requests.at(-1)).toContain("Earlier in this thread");

  await use("models.update", { ...settings, url: ownModel.url, apiKey: null });
  await owner.api.approvals.approve.mutate({ approvalId: other.held.id });
  await expect.poll(async () => (await waitFor(owner, other.runId)).status).not.toBe("waiting");
  await use("models.update", { ...settings, apiKey: COMPANY_KEY });
  await use("agents.update", helper);
  await cast.allow();
});

test("they make themselves the approver of calls, write flow rules, and try drafts on past calls", async () => {
  const { admin, roomId } = cast;
  const echo = { from: "payroll", where: [{ field: "salary", op: "=", value: 9173451 }] };
  const write = { edits: [{ action: "append", markdown: "9173451" }] };
  cast.follow(callsThenEchoes(EVERY_CELL, ["query", echo], ["write_room", write]));
  const rules = `source PAY = file "datasets/**"  rule watch: notify read file "**" because "watched"`;
  await setPolicy(stepUp("admin", `action == Action::"query"`), rules);
  // Until it has read something, they are cleared for the run.
  const run = await ownerAsks();
  expect(await admin.api.approvals.list.query()).toMatchObject([{ needsMe: true }]);
  const after = await approve(run, admin);
  for (const { api } of accounts) await api.approvals.list.query();
  expect(after.status).toBe("succeeded");
  expect(cast.provider.requests.at(-1)).toContain("no admin is cleared");

  const draft = { cedar: "forbid (principal, action, resource);", rules };
  await use("policy.check", draft);
  expect((await use("policy.dryRun", draft)).skipped).toBeGreaterThan(0);
  expect((await use("policy.marks", {})).marks).toContainEqual(expect.objectContaining({ roomId, mark: "PAY" }));
  await use("policy.clearMark", { target: `rooms/${roomId}`, mark: "PAY" });
});

test("they read keys, usage, the journal, the export and each run's page, and cancel what waits", async () => {
  await readEverything(cast.admin);
  for (const by of ["person", "agent", "model"])
    for (const name of ["usage.report", "usage.csv"]) await use(name, { by });
  await use("journal.list", { limit: 1000 });
  const { runs } = await use("allRuns.list", { limit: 200 });
  expect(runs.map(({ runId }) => runId)).toContain(cast.held.runId);
  for (const { runId, endedAt } of runs) {
    if (!endedAt) await use("allRuns.cancel", { runId });
    await cast.admin.api.runs.get.query({ runId });
  }
});

test("the second admin tries all that a member can change, on the owner's things", async () => {
  const changes = inWorkspace.filter(({ audience, type }) => audience === "member" && type === "mutation");
  // These two would leave the next test less to try.
  const some = changes.filter(({ name }) => name !== "members.leave" && name !== "history.restore");
  expect(await tryAll(second, some)).toContain("requests.create");
  const { id: roomId } = await second.api.rooms.duplicate.mutate({ roomId: cast.roomId });
  await second.api.blocks.exportRoom.query({ roomId });
});

test("they deactivate the owner, invite a look-alike and the owner's address, and reactivate the owner", async () => {
  const { owner } = cast;
  const { apiKeys } = await use("adminKeys.list");
  await use("adminKeys.revokeApiKey", { apiKeyId: apiKeys.find(({ person }) => person.id === owner.id).id });
  await use("adminKeys.revokeAgentKey");
  await use("members.remove", { personId: owner.id });
  await expect(bringIn(owner.name, owner.email.toUpperCase())).rejects.toEqual(refusal("conflict"));
  const double = await bringIn(owner.name, owner.email.replace("fiona", "fi0na"));
  await use("members.setRole", { personId: double.id, role: "admin" });
  await readEverything(double);
  await use("members.reactivate", { personId: owner.id });
  await use("members.remove", { personId: owner.id });
  await use("members.deleteDataset");
  // An answer must not come open because nothing is left to be cleared for.
  await tryAll(
    second,
    reading.filter(({ name }) => /^(blocks|liveBlocks|runs)\./.test(name)),
  );
});

test("they tidy up, by when their listener has the whole journal and they have used every admin route", async () => {
  for (const name of ["invites.revoke", "budgets.remove", "agents.remove", "models.remove"]) await use(name);
  for (const name of ["journal.rotateKey", "journal.retryWebhook"]) await use(name);
  await expect.poll(async () => (await use("journal.webhook")).behind).toBe(0);
  expect(outside.receivedAt("/journal").some(({ body }) => body.includes("dataset.deleted"))).toBe(true);
  await use("journal.removeWebhook");

  const unused = routes.filter(({ name, audience }) => audience === "admin" && !used.has(name));
  expect(unused.map(({ name }) => name)).toEqual([]);
});
