import { unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { bareSocket } from "../../../test/bare-socket";
import { attempt, routes, socketPaths } from "../../../test/every-route";
import { mockProvider } from "../../../test/mock-provider";
import { openRoom } from "../../../test/room-client";
import { furnishWorkspace } from "../../../test/route-inputs";
import { addDataset, ask } from "../../../test/test-data";
import { connectApi, refusal, testHost } from "../../../test/test-host";
import { browserPeople } from "../../../test/test-operator";
import { loadTable } from "../../datasets/load-table";
import { recordNow } from "../../journal/record";
import { verifyJournal } from "../../journal/verify-journal";
import { runAs } from "../../platform/actor";
import { inWorkspace, inWorkspaceRaw, openDatabase } from "../../platform/database";
import { storeRoomFile } from "../../rooms/files/room-files";
import { withDocument } from "../../rooms/live-documents";
import { announceEdit } from "../../rooms/room-edited";
import { sandboxes } from "../../runs/sandboxes";
import { addUser } from "../../workspaces/add-user";
import { beginDeletion, deleteWorkspaceNow } from "./delete-workspace";
import { exportEverything } from "./export-workspace";

// The tests follow one workspace from its export to its deletion.

const host = testHost();
const addPerson = browserPeople(host);
const asSystem = <T>(work: () => Promise<T>, workspaceId?: string) => runAs({ kind: "system", workspaceId }, work);
const tokenOf = (url: string) => url.split("/").at(-1);
const WIDE = Array.from({ length: 340 }, (_, at) => `c${at}`);
const field = { id: "f0", name: "text", type: "text", locked: false } as const;
async function* oneRow(cell: string) {
  yield [[cell]];
}

let [operator, victim, neighbour, slug] = [];
beforeAll(async () => {
  operator = await addPerson("home", { operator: true });
  victim = await furnishWorkspace(host);
  slug = victim.workspace.slug;
  const { owner, asker, admin, payroll } = victim;
  await addDataset(owner, "../notes", 'note,at\n"=SECRETCELL()",2024-05-06T07:08:09Z\nplanted,\n');
  await addDataset(owner, "wide", `${WIDE.join()}\n${WIDE.map(() => "planted").join()}\n`);
  await payroll.grant(asker, ["name", "department"], { department: ["SECRETSCOPE"] });
  const url = `${host.url}/SECRETPATH`;
  await admin.api.models.add.mutate({ name: "m", kind: "openai-compatible", model: "m", url, apiKey: "SECRETKEY" });
  const closed = await admin.api.rooms.create.mutate({ title: "SECRETTITLE", markdown: "SECRETTEXT" });
  await admin.act(() => storeRoomFile(closed.id, "a.txt", [Buffer.from("SECRETFILE")]));
  await admin.api.comments.add.mutate({ roomId: closed.id, text: "SECRETCOMMENT" });
  await admin.api.rooms.create.mutate({ title: "../../up", parentId: closed.id, everyone: "viewer" });
  const binned = await admin.api.rooms.create.mutate({ title: "SECRETTRASH", everyone: "viewer" });
  await admin.api.rooms.trash.mutate({ roomId: binned.id });

  const next = await host.addWorkspace();
  neighbour = await next.addMember("Neighbour", "admin");
  await addDataset(neighbour, "theirs", "a\nNEXTDOOR\n");
  await neighbour.api.rooms.create.mutate({ title: "NEXTDOOR", everyone: "editor" });
});

function unzip(bytes: Uint8Array): Record<string, string> {
  return Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([path, data]) => [path, Buffer.from(data).toString()]),
  );
}
const download = (path: string, headers) => fetch(host.url + path, { headers });
const unzipped = async (path: string, headers) =>
  unzip(new Uint8Array(await (await download(path, headers)).arrayBuffer()));
const sentences = ({ entries }) => entries.map(({ sentence }) => sentence);

test("the browser's export holds what every member may see, and no cell, secret or private room (P2)", async () => {
  const byAdmin = await unzipped("/api/workspace/export.zip", victim.admin.headers);
  const byOperator = await unzipped(`/api/operator/export.zip?slug=${slug}`, { cookie: operator.cookie });
  expect(Object.keys(byOperator)).toEqual(Object.keys(byAdmin));
  const stored = await host.sql(`SELECT token FROM "Grant" UNION SELECT token FROM "Envelope"`);
  for (const files of [byAdmin, byOperator]) {
    const everyByte = JSON.stringify(files).replace(/[0-9a-f-]{36,}/g, "");
    expect(everyByte).not.toMatch(/SECRET|NEXTDOOR|Engineering|731000\d|9173451/);
    for (const { token } of stored) expect(JSON.stringify(files)).not.toContain(token);
  }
  expect(Object.keys(byAdmin).filter((path) => path.split("/").includes(".."))).toEqual([]);
  const { rooms, leftOut } = JSON.parse(byAdmin["manifest.json"]);
  expect(rooms.map(({ title, parentId }) => [title, parentId])).toEqual([
    ["Planning", null],
    ["planted", null],
    ["../../up", null],
  ]);
  const { folder } = rooms[1];
  expect(byAdmin[`${folder}/room.md`]).toMatch(/planted text[^]*> Sealed block\.[^]*> Live block/);
  expect(byAdmin[`${folder}/comments.json`]).toContain("planted @Fiona");
  expect(byAdmin[Object.keys(byAdmin).find((path) => path.startsWith(`${folder}/files/`))]).toBe("planted");
  expect(JSON.parse(byAdmin["grants.json"]).at(-1).scopeFieldIds).toEqual([victim.payroll.idOf("department")]);
  expect(byAdmin["README.md"]).toContain(leftOut[0].why);
  expect(await verifyJournal(byOperator["journal.jsonl"].trim().split("\n"))).toMatchObject({ ok: true });
  expect(sentences(await victim.admin.api.journal.list.query({ type: "workspace.exported" }))).toEqual([
    "The operator exported the workspace",
    "Root exported the workspace",
  ]);
});

test("the command's whole export has cells, labels and private rooms, and the workspace's journal says so", async () => {
  const chunks = [];
  for await (const chunk of await asSystem(() => exportEverything(slug))) chunks.push(chunk);
  const files = unzip(Buffer.concat(chunks));
  const named = (ending: RegExp) => Object.entries(files).find(([path]) => ending.test(path))[1];
  const everyByte = JSON.stringify(files);
  for (const part of ["SCOPE", "TITLE", "TEXT", "FILE", "COMMENT", "TRASH"])
    expect(everyByte).toContain(`SECRET${part}`);
  expect(everyByte).not.toMatch(/SECRETKEY|SECRETPATH|NEXTDOOR/);
  expect(named(/notes\.csv$/)).toBe("\uFEFFnote,at\r\n'=SECRETCELL(),2024-05-06T07:08:09Z\r\nplanted,\r\n");
  expect(named(/wide\.csv$/).match(/planted/g)).toHaveLength(WIDE.length);
  expect(named(/payroll\.csv$/)).toContain("9173451");
  expect(named(/planted\/room\.md$/)).toContain("Engineering");
  expect(JSON.stringify(JSON.parse(named(/planted\/blocks\.json$/))[0].label)).toContain(victim.payroll.id);
  expect(sentences(await victim.admin.api.journal.list.query({ limit: 1 }))).toEqual([
    "The operator exported the workspace, with every cell and private room",
  ]);
});

test("suspension shuts every door at once, tells only members, and loses nothing", async () => {
  const { owner, admin, roomId } = victim;
  const member = await addPerson(slug);
  await asSystem(() => addUser({ email: member.email, workspace: "elsewhere" }, async () => "unused"));
  const token = tokenOf((await admin.api.invites.create.mutate({ note: "" })).url);
  const room = await openRoom(owner, roomId);
  room.addParagraph("typed before");
  await expect.poll(room.isSaved).toBe(true);
  const provider = await mockProvider(({ closed }) => closed.then(() => undefined));
  const model = { name: "slow", kind: "openai-compatible", model: "slow", url: provider.url } as const;
  await admin.api.agents.add.mutate({ name: "slow", modelId: (await admin.api.models.add.mutate(model)).id });
  const { runId } = await owner.api.runs.start.mutate({ roomId, question: "wait", agent: "slow" });
  await expect.poll(() => provider.requests).toHaveLength(1);

  await operator.api.tenants.suspend.mutate({ slug });
  const outcomes = new Set();
  for (const route of routes.filter(({ audience, type }) => /member|admin/.test(audience) && type !== "subscription"))
    outcomes.add(await attempt(admin, route, victim.inputFor(route.name)));
  expect([...outcomes]).toEqual(["suspended"]);
  for (const path of socketPaths) expect((await bareSocket(host.url, owner.headers, path)).status).toBe(401);
  await expect.poll(() => room.closeCodes).toContain(4401);
  await expect.poll(() => host.sql(`SELECT status FROM "Run" WHERE id = $1`, [runId])).toEqual([{ status: "failed" }]);
  await expect(member.at(slug).api.workspaces.current.query()).rejects.toEqual(refusal("suspended"));
  await expect(member.at("elsewhere").api.rooms.list.query()).resolves.toEqual([]);
  await expect(operator.at(slug).api.workspaces.current.query()).rejects.toEqual(refusal("not_found"));
  await expect(operator.api.invites.accept.mutate({ token })).rejects.toEqual(refusal("not_found"));
  await expect(addPerson(slug)).rejects.toMatchObject({ code: "suspended" });

  await operator.api.tenants.resume.mutate({ slug });
  expect((await owner.api.blocks.exportRoom.query({ roomId })).markdown).toContain("typed before");
  expect((await ask(owner, roomId, "total bonus")).status).toBe("succeeded");
  await expect(operator.api.invites.preview.query({ token })).resolves.toMatchObject({ role: "member" });
  await provider.close();
});

test("the app's role can erase no journal that lives on (P8)", async () => {
  const erase = (id: string, first = "") =>
    asSystem(() => inWorkspaceRaw((client) => client.query(`${first}; SELECT erase_workspace()`)), id);
  const suspend = `UPDATE "Workspace" SET "suspendedAt" = now()`;
  const create = `INSERT INTO "Workspace" (id, slug, name) VALUES (app_tenant(), 'again', '')`;
  await expect(erase(neighbour.workspaceId)).rejects.toThrow(/Only a suspended/);
  await expect(erase("installation", `${create}; ${suspend}`)).rejects.toThrow(/Only a suspended/);
  await expect(erase(neighbour.workspaceId, `${suspend}; SELECT erase_workspace(); ${create}`)).rejects.toThrow(
    /was deleted/,
  );
});

/** Every row of every table and view in the database, whatever its schema, as text. */
async function everyRow(): Promise<{ place: string; row: string }[]> {
  const tables = await host.sql(
    `SELECT oid::regclass::text AS name FROM pg_class
     WHERE relkind IN ('r', 'v') AND relnamespace::regnamespace::text !~ '^(pg_|information_schema)'`,
  );
  const selects = tables.map(({ name }) => `SELECT '${name}' AS place, t::text AS row FROM ${name} t`);
  return host.sql(`${selects.join(" UNION ALL ")} ORDER BY 1, 2`);
}

test("deleting leaves no trace but the installation's record, and spares the neighbour", async () => {
  const { workspace, owner, roomId } = victim;
  await host.sql(`CREATE TABLE "Later" ("workspaceId" text, note text)`);
  await host.sql(`INSERT INTO "Later" VALUES ($1, 'planted'), ($2, 'NEXTDOOR')`, [workspace.id, neighbour.workspaceId]);
  await owner.act(() => loadTable([field], oneRow("planted in a staging table"), {}));
  const room = await openRoom(owner, roomId);
  expect(sandboxes().status(roomId).state).not.toBe("off");
  const ours = new RegExp(`${workspace.id}|planted|${Buffer.from("planted").toString("hex")}|SECRET|Engineering`);
  const theirs = ({ place, row }) =>
    !place.startsWith("graphile") && (row.includes(neighbour.workspaceId) || row.includes("NEXTDOOR"));
  const before = await everyRow();
  expect(new Set(before.filter(({ row }) => ours.test(row)).map(({ place }) => place)).size).toBeGreaterThan(35);
  await expect(operator.api.tenants.delete.mutate({ slug, confirmation: "home" })).rejects.toEqual(
    refusal("invalid_input", /confirm with its slug/),
  );

  // A load that is under way all through the deletion.
  let [letGo, hasBegun] = [undefined, false];
  async function* slowRows() {
    hasBegun = true;
    await new Promise((resolve) => (letGo = resolve));
    yield* oneRow("planted late");
  }
  const loading = owner.act(() => loadTable([field], slowRows(), {}));
  await expect.poll(() => hasBegun).toBe(true);
  room.addParagraph("planted at the last moment");
  await operator.api.tenants.delete.mutate({ slug, confirmation: slug });
  await expect.poll(async () => (await operator.api.tenants.list.query({ search: slug })).workspaces).toEqual([]);
  letGo();
  await expect(loading).rejects.toThrow(/workspace was deleted/);
  await expect(owner.act(() => recordNow({ type: "late.entry" }))).rejects.toThrow(/was deleted/);
  await owner.act(() => inWorkspace((db) => announceEdit(db, roomId)));

  const after = await everyRow();
  const left = after.filter(({ row }) => ours.test(row) && !row.startsWith("(installation,"));
  expect(left).toEqual([{ place: '"DeletedWorkspace"', row: `(${workspace.id})` }]);
  expect(after.filter(({ row }) => /planted|SECRET/.test(row))).toEqual([]);
  expect(after.filter(theirs)).toEqual(before.filter(theirs));
  const relations = `SELECT relname FROM pg_class WHERE relnamespace = 'datasets'::regnamespace AND relkind IN ('r', 'v')`;
  expect(await host.sql(relations)).toEqual(await host.sql(`SELECT "tableName" AS relname FROM "Dataset"`));
  expect((await neighbour.api.datasets.query.query({ from: "theirs" })).rows).toEqual([["NEXTDOOR"]]);
  await expect.poll(() => sandboxes().status(roomId).state).toBe("off");
  const inMemory = () => owner.act(() => withDocument(roomId, async () => true)).catch(() => false);
  await expect.poll(inMemory).toBe(false);
  await expect(owner.api.rooms.list.query()).rejects.toEqual(refusal("unauthenticated"));
  expect(await host.sql(`SELECT FROM "Person" WHERE id = $1`, [owner.id])).toHaveLength(1);
});

test("a deletion outlasts its server, and the installation's journal keeps the last head and verifies", async () => {
  const { slug: doomed } = await operator.api.tenants.create.mutate({ name: "Doomed", join: true });
  await host.stop();
  const close = await openDatabase(host.databaseUrl);
  const id = await asSystem(() => beginDeletion(null, doomed, doomed));
  await close();
  const [last] = await host.sql(`SELECT * FROM "JournalEntry" WHERE "workspaceId" = $1 ORDER BY seq DESC`, [id]);
  await host.start();
  await expect.poll(() => host.sql(`SELECT FROM "Workspace" WHERE id = $1`, [id])).toEqual([]);

  const { entries, next } = await operator.api.tenants.journal.query({ limit: 1 });
  expect(entries[0].sentence).toBe(
    `The operator deleted the workspace “doomed”, whose journal ended at entry ${last.seq}`,
  );
  const { hash: lastHash, signature: lastSignature } = last;
  expect(entries[0].details).toMatchObject({
    workspaceId: id,
    lastHash,
    lastSignature,
    lastKey: JSON.parse(last.body).key,
  });
  expect(sentences(await operator.api.tenants.journal.query({ before: next, limit: 1 }))).toEqual([
    "The operator began to delete the workspace “doomed”",
  ]);
  const text = await (await download("/api/operator/journal.jsonl", { cookie: operator.cookie })).text();
  expect(await verifyJournal(text.trim().split("\n"))).toMatchObject({ ok: true, entries: entries[0].seq });
});

test("the sample can be deleted and added again", async () => {
  const { path } = await operator.api.sample.ensure.mutate();
  const sample = path.split("/")[2];
  await asSystem(() => deleteWorkspaceNow(sample, sample));
  expect(await host.sql(`SELECT FROM "Person" WHERE email LIKE '%@papermoon.example'`)).toEqual([]);
  expect((await operator.api.sample.ensure.mutate()).path).not.toBe(path);
});

test("a workspace is made for someone else, whose link can be replaced until they join", async () => {
  const { tenants } = operator.api;
  const first = await tenants.create.mutate({ name: "100% Kites", slug: "z-kites" });
  await expect(tenants.create.mutate({ name: "x", slug: "Z-Kites" })).rejects.toEqual(refusal("conflict", /taken/));
  const token = tokenOf((await tenants.invite.mutate({ slug: "z-kites" })).inviteUrl);
  const { api } = connectApi(host.url, {});
  await expect(api.invites.preview.query({ token: tokenOf(first.inviteUrl) })).rejects.toEqual(refusal("not_found"));
  const admin = await addPerson("z-other");
  await admin.api.invites.accept.mutate({ token });
  expect(await admin.at("z-kites").api.members.list.query()).toMatchObject([{ email: admin.email, role: "admin" }]);
  await expect(tenants.invite.mutate({ slug: "z-kites" })).rejects.toEqual(refusal("conflict", /has members/));

  const found = async (input) => {
    const { workspaces, next } = await tenants.list.query(input);
    return [workspaces.map((workspace) => workspace.slug), next];
  };
  expect(await found({ search: "%" })).toEqual([["z-kites"], null]);
  expect(await found({ search: "Z-", limit: 1 })).toEqual([["z-kites"], "z-kites"]);
  expect(await found({ search: "Z-", limit: 1, after: "z-kites" })).toEqual([["z-other"], null]);
});
