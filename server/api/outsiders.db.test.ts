import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { NO_ACCESS } from "../../lib/editor/room-socket";
import { bareSocket } from "../../test/bare-socket";
import { browserSignIns } from "../../test/browser-sign-in";
import { attempt, routes, routesOfNext, socketPaths } from "../../test/every-route";
import { connectRoom, openRoom } from "../../test/room-client";
import { furnishWorkspace, PUBLIC_ROUTES, SECRETS } from "../../test/route-inputs";
import { connectApi, testHost } from "../../test/test-host";
import { runAs } from "../platform/actor";
import { addUser } from "../workspaces/add-user";
import { identify } from "./identify";
import { appRouter } from "./router";

// A new route needs nothing here. Its input goes in test/route-inputs.ts.

const host = testHost();
const signIn = browserSignIns(host);
const UUID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
const meantFor = (...audiences: string[]) => routes.filter(({ audience }) => audiences.includes(audience));
const calls = (some: typeof routes) => some.filter(({ type }) => type !== "subscription");
const actorOf = ({ headers }) => identify({ headers, url: "/" } as never);

let victim: Awaited<ReturnType<typeof furnishWorkspace>>;
beforeAll(async () => {
  victim = await furnishWorkspace(host);
});

async function attemptAll(caller, some: typeof routes) {
  const outcomes: Record<string, string> = {};
  for (const route of some) outcomes[route.name] = await attempt(caller, route, victim.inputFor(route.name));
  return outcomes;
}

/** The routes whose outcome was another, with that outcome. */
const otherThan = (expected: string, outcomes: Record<string, string>) =>
  Object.entries(outcomes).filter(([, outcome]) => outcome !== expected);

/** The workspace's rows, and those of its people's accounts. */
async function victimsRows() {
  const columns = await host.sql(
    `SELECT table_name, max(column_name) AS key FROM information_schema.columns
     WHERE table_schema = 'public' AND column_name IN ('workspaceId', 'personId') GROUP BY 1`,
  );
  const ids = `SELECT $1 UNION SELECT "personId" FROM "Member" WHERE "workspaceId" = $1`;
  const selects = [...columns, { table_name: "Workspace", key: "id" }, { table_name: "Person", key: "id" }].map(
    ({ table_name, key }) => `SELECT t::text FROM "${table_name}" t WHERE "${key}" IN (${ids})`,
  );
  return host.sql(`${selects.join(" UNION ALL ")} ORDER BY 1`, [victim.workspace.id]);
}

/** The admin of a new workspace, in a browser. */
async function newStranger({ operator = false } = {}) {
  const user = { email: `${randomUUID()}@example.com`, workspace: `s-${randomUUID().slice(0, 8)}`, admin: true };
  const added = await runAs({ kind: "system" }, () => addUser(user));
  if (operator) await host.sql(`UPDATE "Person" SET "isOperator" = true WHERE email = $1`, [user.email]);
  const browser = await signIn(added);
  const at = (slug: string) => ({ url: host.url, ...browser.at(slug) });
  const headers = { authorization: `Bearer ${added.apiKey}` };
  const byKey = { url: host.url, headers, ...connectApi(host.url, headers) };
  const atHome = at(user.workspace);
  return { at, atHome, byKey, actor: await actorOf(atHome) };
}

test("every route has a valid input to be tried with", () => {
  const lacking = routes.flatMap(({ name, type, schema }) => {
    const input = victim.inputFor(name);
    if (type === "http") return input ? [] : [`Add "${name}" to \`requests\` in test/route-inputs.ts.`];
    const fields = schema?.safeParse(input).error?.issues.map(({ path }) => path.join(".") || "its input");
    return fields
      ? [`${name} needs ${fields.join(", ")}: add to \`everyId\` or \`special\` in test/route-inputs.ts.`]
      : [];
  });
  expect(lacking).toEqual([]);
});

test("an admin of another workspace, given every id, gets nothing from any route and changes nothing (P1)", async () => {
  // The workspace's own edits are still being indexed.
  const due = () => host.sql("SELECT FROM graphile_worker.jobs WHERE run_at < now() + interval '30 seconds'");
  await expect.poll(due).toEqual([]);
  const before = await victimsRows();
  let stranger = await newStranger();
  for (const route of routes) {
    const { atHome } = stranger;
    const input = victim.inputFor(route.name);
    const outcome = await attempt(atHome, route, input);
    expect.soft(outcome, `${route.name} was not really tried: see its input`).not.toMatch(/^(invalid_input|internal)$/);
    expect.soft(atHome.received.splice(0).join(), route.name).not.toMatch(SECRETS);
    if (JSON.stringify(route.schema?.safeParse(input).data ?? (route.type === "http" && input)).match(UUID)) {
      const unknownIds = JSON.parse(JSON.stringify(input).replace(UUID, () => randomUUID()));
      const otherwise = await attempt(atHome, route, unknownIds);
      expect.soft(outcome, `${route.name} tells another workspace's ids from unknown ones`).toBe(otherwise);
    }
    // A call may end its own caller's sign-in, role or membership, after which every refusal would be an empty one.
    if (!isDeepStrictEqual(await actorOf(atHome), stranger.actor)) stranger = await newStranger();
  }
  expect(await victimsRows()).toEqual(before);
});

test("naming a workspace gets nobody into it, not even the operator (P1)", async () => {
  const intruder = (await newStranger({ operator: true })).at(victim.workspace.slug);
  expect(otherThan("not_found", await attemptAll(intruder, calls(meantFor("member", "admin"))))).toEqual([]);
  expect(intruder.received.join()).not.toMatch(SECRETS);
  for (const path of socketPaths) {
    expect((await bareSocket(host.url, intruder.headers, path)).status, path).toBe(401);
  }
});

test("the same calls do give a member what the workspace holds", async () => {
  const reads = meantFor("member").filter(({ type }) => type !== "mutation");
  expect(otherThan("answered", await attemptAll(victim.owner, reads))).toEqual([]);
  for (const secret of SECRETS.source.split("|")) expect(victim.owner.received.join()).toMatch(new RegExp(secret));
});

test("only the listed routes answer someone who is not signed in", async () => {
  const declared = [...meantFor("public").map(({ name }) => name), ...routesOfNext()];
  expect(declared.sort(), "PUBLIC_ROUTES in test/route-inputs.ts").toEqual([...PUBLIC_ROUTES].sort());

  const closed = routes.filter(({ name }) => !PUBLIC_ROUTES.includes(name));
  const nobody = { url: host.url, headers: {}, ...connectApi(host.url, {}) };
  expect(otherThan("unauthenticated", await attemptAll(nobody, calls(closed)))).toEqual([]);
  for (const path of socketPaths) expect((await bareSocket(host.url, {}, path)).status, path).toBe(401);

  // With no socket to be had, a subscription is asked in the server itself.
  const inside = appRouter.createCaller({ actor: { kind: "anonymous" }, address: "test" });
  for (const { name } of closed.filter(({ type }) => type === "subscription")) {
    await expect(inside[name](victim.inputFor(name)), name).rejects.toMatchObject({ code: "UNAUTHORIZED" });
  }
});

test("admins' routes refuse a member", async () => {
  expect(otherThan("forbidden", await attemptAll(victim.asker, meantFor("admin")))).toEqual([]);
});

test("the operator's routes refuse a workspace's admin, the operator's API key, and a part in the sample", async () => {
  const [admin, operator] = [await newStranger(), await newStranger({ operator: true })];
  const sample = await host.addWorkspace();
  const part = await sample.addMember("Part", "admin");
  await host.sql(`INSERT INTO "Sample" ("workspaceId", "creatorId", "personIds", passphrase) VALUES ($1, $2, $3, '')`, [
    sample.id,
    operator.actor.personId,
    [part.id],
  ]);
  const playing = operator.at(sample.slug);
  expect(await actorOf(playing)).toMatchObject({ personId: part.id, via: { kind: "sample" } });
  for (const caller of [admin.atHome, operator.byKey, playing, part]) {
    expect(otherThan("forbidden", await attemptAll(caller, meantFor("operator")))).toEqual([]);
  }
  const reads = meantFor("operator").filter(({ type }) => type === "query");
  expect(Object.values(await attemptAll(operator.atHome, reads))).not.toContain("forbidden");
});

test("a room that is open in memory gives another workspace's member no byte on its socket (P1)", async () => {
  const insider = await openRoom(victim.owner, victim.roomId);
  expect(Buffer.concat(insider.received).toString()).toContain("planted text");
  const outsider = connectRoom((await newStranger()).atHome, victim.roomId);
  await expect.poll(() => outsider.closeCodes).toContain(NO_ACCESS);
  expect(outsider.received).toEqual([]);
});
