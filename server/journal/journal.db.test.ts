import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { loopbackServer } from "../../test/loopback-server";
import { refusal, testHost } from "../../test/test-host";
import { currentMember, runAs } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { exportJournal } from "./export-journal";
import { rotateKey } from "./keys";
import { record, recordNow } from "./record";
import { verifyJournal } from "./verify-journal";

const host = testHost();

const linesOf = async (admin) => (await admin.api.journal.export.query({ after: 0 })).lines;
const writeMany = (admin, count: number) =>
  admin.act(() =>
    inWorkspace(async (db) => Array.from({ length: count }, (_, n) => record(db, { type: "test.entry", n }))),
  );

async function journalOf(count: number) {
  const workspace = await host.addWorkspace();
  const admin = await workspace.addMember("Ada", "admin");
  const write = (n: number) => admin.act(() => inWorkspace(async (db) => record(db, { type: "test.entry", n })));
  await Promise.all(Array.from({ length: count }, (_, n) => write(n)));
  return { workspace, admin, lines: await linesOf(admin) };
}

test("concurrent writers make one chain that verifies offline (P8)", async () => {
  const { lines } = await journalOf(40);
  expect(await verifyJournal(lines, JSON.parse(lines[0]).key)).toMatchObject({ ok: true, entries: 40 });
});

test("rotating among concurrent writers keeps one chain, which any of its keys verifies", async () => {
  const { admin, lines: before } = await journalOf(2);
  const write = () => admin.act(() => recordNow({ type: "test.entry" }));
  await Promise.all(Array.from({ length: 30 }, (_, n) => (n % 10 === 5 ? admin.act(rotateKey) : write())));
  const [lines, keys] = [await linesOf(admin), await admin.api.journal.keys.query()];
  const signers = lines.map((line) => JSON.parse(line).key);
  expect(keys).toHaveLength(4);
  for (const { publicKey, firstSeq, lastSeq } of keys) {
    expect(await verifyJournal(lines, publicKey, before)).toMatchObject({ ok: true, entries: 35 });
    expect([firstSeq, lastSeq ?? 35]).toEqual([signers.indexOf(publicKey) + 1, signers.lastIndexOf(publicKey) + 1]);
  }
  const kept = `SELECT "publicKey" FROM "JournalKey" WHERE "workspaceId" = $1 AND "privateKey" IS NOT NULL`;
  expect(await host.sql(kept, [admin.workspaceId])).toEqual([{ publicKey: keys[3].publicKey }]);

  const head = await admin.api.journal.head.query();
  expect(head).toEqual({ seq: 35, line: lines[34] });
  expect(await verifyJournal(lines.slice(0, 33), keys[0].publicKey, [head.line])).toMatchObject({ firstBad: 34 });
});

test("an entry is rolled back with its transaction", async () => {
  const { admin } = await journalOf(1);
  const failing = admin.act(() =>
    inWorkspace(async (db) => {
      record(db, { type: "test.entry" });
      throw new Error("no");
    }),
  );
  await expect(failing).rejects.toThrow("no");
  expect((await admin.api.journal.export.query({ after: 0 })).lines).toHaveLength(1);
});

test("the app's role can neither change nor remove an entry or a key, even through a cascade", async () => {
  const { admin, lines } = await journalOf(1);
  const run = (sql: string) => admin.act(() => inWorkspace((db) => db.$executeRawUnsafe(sql)));
  for (const sql of [
    `UPDATE "JournalEntry" SET body = ''`,
    `UPDATE "JournalKey" SET "privateKey" = NULL`,
    ...["JournalEntry", "JournalKey"].flatMap((table) => [`DELETE FROM "${table}"`, `TRUNCATE "${table}"`]),
    `INSERT INTO "JournalEntry" SELECT * FROM "JournalEntry" ON CONFLICT ("workspaceId", seq) DO UPDATE SET body = ''`,
    `TRUNCATE "Workspace" CASCADE`,
    `UPDATE "Workspace" SET id = 'another'`,
  ]) {
    await expect(run(sql), sql).rejects.toThrow(/permission denied/);
  }
  expect(await run(`DELETE FROM "Workspace"`)).toBe(1);
  expect((await admin.act(() => exportJournal(0))).lines).toEqual(lines);
  const keys = `SELECT conname FROM pg_constraint WHERE contype = 'f' AND conrelid::regclass::text ~ 'Journal(Entry|Key)'`;
  expect(await host.sql(keys)).toEqual([]);
});

test("only an admin exports or downloads the journal, whose pages join up", async () => {
  const { workspace, admin } = await journalOf(0);
  await writeMany(admin, 1001);
  const member = await workspace.addMember("Max");
  await expect(member.api.journal.export.query({ after: 0 })).rejects.toEqual(refusal("forbidden"));
  const download = ({ headers }) => fetch(`${host.url}/api/journal/journal.jsonl`, { headers });
  expect([(await download(member)).status, (await download({ headers: {} })).status]).toEqual([403, 401]);
  const text = await (await download(admin)).text();
  expect(await verifyJournal(text.split("\n"))).toMatchObject({ ok: true, entries: 1001 });
});

test("removing a member records each key and share that goes with them", async () => {
  const { workspace, admin } = await journalOf(0);
  const max = await workspace.addMember("Max");
  const { id: roomId } = await admin.api.rooms.create.mutate({ title: "Plans" });
  await admin.api.rooms.share.mutate({ roomId, people: [{ personId: max.id, role: "viewer" }] });
  await admin.api.members.remove.mutate({ personId: max.id });
  const { entries } = await admin.api.journal.list.query({ person: max.id });
  expect(entries.map(({ sentence }) => sentence)).toEqual([
    "Ada revoked an API key of Max (member removed)",
    "Ada stopped sharing “Plans” with Max",
    "Ada deactivated Max",
    "Ada shared “Plans” with Max, as viewer",
  ]);
});

test("the viewer filters and pages, and names only the rooms that its admin can open (P2)", async () => {
  const { workspace, admin } = await journalOf(0);
  const max = await workspace.addMember("Max");
  const { id: roomId } = await max.api.rooms.create.mutate({ title: "planted title" });
  await max.act(async () => {
    await recordNow({ type: "run.started", runId: "r1", roomId, agent: "helper" });
    await runAs({ ...currentMember(), runId: "r1" }, async () => {
      await recordNow({ type: "tool.denied", tool: "query", by: "rule", code: "forbidden" });
      await recordNow({ type: "tool.newThing", tool: "search", note: "a\0b" });
    });
  });
  await admin.act(() => recordNow({ type: "dataset.added", datasetId: "gone", name: "payroll" }));
  const list = (filter) => admin.api.journal.list.query(filter);
  const found = async (filter) => (await list(filter)).entries.map(({ seq }) => seq);

  const { entries } = await list({});
  expect(entries.map(({ sentence, runId }) => [sentence, runId])).toEqual([
    ["Ada added the dataset “payroll”", null],
    ["Tool new thing: search, by @helper for Max", "r1"],
    ["@helper’s call to query was denied by a flow rule", "r1"],
    ["Max asked @helper in a room that you cannot open", "r1"],
    ["Max created a room that you cannot open", null],
  ]);
  expect(await found({ type: "tool" })).toEqual([4, 3]);
  expect(await found({ type: "tool.denied" })).toEqual([3]);
  expect(await found({ run: "r1", person: max.id })).toEqual([4, 3, 2]);
  expect(await found({ run: "r1", person: admin.id })).toEqual([]);
  expect([await found({ dataset: "gone" }), await found({ tool: "search" })]).toEqual([[5], [4]]);
  const { at } = entries[2];
  expect(await found({ since: at })).toEqual(entries.filter((entry) => entry.at >= at).map(({ seq }) => seq));
  expect(await found({ until: at })).toEqual(entries.filter((entry) => entry.at < at).map(({ seq }) => seq));
  expect(await found({ since: "2999-01-01T00:00:00+01:00" })).toEqual([]);
  expect(await list({ limit: 3 })).toMatchObject({ next: 3 });
  expect(await list({ limit: 2, before: 3 })).toMatchObject({ entries: [{ seq: 2 }, { seq: 1 }], next: null });
  expect(await admin.api.journal.choices.query()).toMatchObject({
    types: ["dataset.added", "room.created", "run.started", "tool.denied", "tool.newThing"],
    tools: ["query", "search"],
    datasets: [{ id: "gone", name: "payroll", gone: true }],
  });
  expect(admin.received.join()).not.toContain("planted");

  await max.api.rooms.share.mutate({ roomId, people: [{ personId: admin.id, role: "viewer" }] });
  expect((await list({ type: "room.created" })).entries[0].sentence).toBe("Max created “planted title”");
});

async function receiverFor(respond) {
  const receiver = await loopbackServer(respond);
  host.allowHosts.push(receiver.host);
  return receiver;
}
const statusOf = (admin) => () => admin.api.journal.webhook.query();
const SOON = { timeout: 10_000 };

test("a webhook gets every line in order, signed, through a failure and a restart (P9)", async () => {
  const { admin } = await journalOf(0);
  await writeMany(admin, 150);
  const accepted: string[] = [];
  let status = 503;
  const receiver = await receiverFor((response, { body }) => {
    if (status === 200) accepted.push(...body.trimEnd().split("\n"));
    response.writeHead(status).end("planted answer");
  });
  const { secret } = await admin.api.journal.setWebhook.mutate({ url: `${receiver.url}/planted?token=planted` });
  const failing = { deliveredSeq: 0, behind: 151, lastError: `${receiver.host} answered with status 503.` };
  await expect.poll(statusOf(admin), SOON).toMatchObject(failing);

  await host.stop();
  status = 200;
  await host.start();
  await expect.poll(() => accepted.length, SOON).toBe(151);
  await Promise.all(Array.from({ length: 20 }, () => admin.act(() => recordNow({ type: "test.entry" }))));
  await expect
    .poll(statusOf(admin), SOON)
    .toMatchObject({ deliveredSeq: 171, behind: 0, failures: 0, lastError: null });
  expect(accepted).toEqual(await linesOf(admin));
  for (const { path, headers, body } of receiver.requests) {
    const [, seconds, signature] = /^t=(\d+),v1=(.+)$/.exec(headers["carrel-signature"]);
    expect(signature).toBe(createHmac("sha256", secret).update(`${seconds}.${body}`).digest("hex"));
    expect(path).toBe("/planted?token=planted");
  }

  const stored = JSON.stringify([await host.sql(`SELECT * FROM "JournalWebhook"`), accepted]);
  expect(stored).not.toContain(secret);
  expect(stored + admin.received.join()).not.toContain("planted");
  expect(admin.received.filter((answer) => answer.includes(secret))).toHaveLength(1);
  await admin.api.journal.removeWebhook.mutate();
  expect(await statusOf(admin)()).toBeNull();
  expect(JSON.parse((await admin.api.journal.head.query()).line)).toMatchObject({
    type: "journal.webhook_removed",
    details: { origin: receiver.url, deliveredSeq: 171 },
  });
});

test("a receiver that hangs holds up no writer, and its late answer does not move its successor's cursor", async () => {
  const { admin } = await journalOf(3);
  const held = [];
  const hanging = await receiverFor((response) => void held.push(response));
  const moved = await receiverFor((response) => response.writeHead(302, { location: hanging.url }).end());
  const set = (url: string, rest = {}) => admin.api.journal.setWebhook.mutate({ url, ...rest });
  expect(await set(hanging.url, { from: "now", secret: "a secret of our own" })).toEqual({ origin: hanging.url });
  await expect.poll(() => held.length, SOON).toBe(1);
  expect(JSON.parse(hanging.requests[0].body)).toMatchObject({ seq: 4, type: "journal.webhook_set" });

  await set(moved.url);
  held[0].end();
  const running = () => host.sql("SELECT FROM graphile_worker.jobs WHERE locked_at IS NOT NULL");
  await expect.poll(statusOf(admin), SOON).toMatchObject({ lastError: expect.stringMatching(/redirect/) });
  await expect.poll(running, SOON).toEqual([]);
  expect(await statusOf(admin)()).toMatchObject({ origin: moved.url, deliveredSeq: 3, behind: 2 });
  expect(hanging.requests).toHaveLength(1);

  host.allowHosts.length = 0;
  await admin.api.journal.retryWebhook.mutate();
  await expect.poll(statusOf(admin), SOON).toMatchObject({ lastError: expect.stringMatching(/private address/) });
  await expect(set(hanging.url)).rejects.toEqual(refusal("forbidden", /private address/));
  await expect(set("logs")).rejects.toEqual(refusal("invalid_input", /http/));
});
