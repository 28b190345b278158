import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { describe, expect, test } from "vitest";
import { BONUSES } from "../../../test/payroll";
import { addDataset, ask, payrollTeam, waitFor, watchBlocks, type Where } from "../../../test/test-data";
import { refusal, testHost } from "../../../test/test-host";

const host = testHost();
const DAY_MS = 86_400_000;
const SALES = { department: ["Sales"] };

async function team() {
  const cast = await payrollTeam(await host.addWorkspace());
  const { owner, asker, payroll, roomId } = cast;
  return {
    ...cast,
    async request(fields: string[], where?: Where, more = {}, by = asker) {
      const slice = { fieldIds: fields.map(payroll.idOf), scope: payroll.scopeOf(where) };
      return (await by.api.requests.create.mutate({ datasetId: payroll.id, ...slice, ...more })).id;
    },
    /** The owner's cards, oldest first: each one's id, and then those that joined it. */
    cards: async () =>
      (await owner.api.requests.list.query())
        .filter(({ needsMe }) => needsMe)
        .map(({ id, joined }) => [id, ...joined.map((each) => each.id)])
        .reverse(),
    async ownersBlock(question: string) {
      const blockId = randomUUID();
      await waitFor(owner, (await owner.api.runs.start.mutate({ roomId, question, blockId })).runId);
      return blockId;
    },
  };
}

const statusOf = async (member, requestId: string) => (await member.api.requests.get.query({ requestId })).status;
const viewOf = (seen, id: string) => () => seen.history.findLast((view) => view.id === id);

const runOutOfTime = (id: string) =>
  host.sql(`UPDATE "AccessRequest" SET "expiresAt" = now() - interval '1 second' WHERE id = $1`, [id]);

/** Makes the request's own job due, as it was queued. */
async function runExpiryJob(id: string) {
  const due = await host.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE key = $1 RETURNING id", [
    `request.due ${id}`,
  ]);
  expect(due).toHaveLength(1);
  await host.sql(`SELECT pg_notify('jobs:insert', '{"count":1}')`);
}

describe("expiry", () => {
  test("a request ends after 14 days by a job that outlives a restart, and its run says so (P9)", async () => {
    const { owner, asker, roomId } = await team();
    const { runId, waiting } = await ask(asker, roomId, "total bonus");
    const { requestId } = waiting;
    const { expiresAt } = await owner.api.requests.get.query({ requestId });
    expect((Date.parse(expiresAt) - Date.now()) / DAY_MS).toBeCloseTo(14, 1);
    expect(
      await host.sql("SELECT run_at FROM graphile_worker.jobs WHERE key = $1", [`request.due ${requestId}`]),
    ).toEqual([{ run_at: new Date(expiresAt) }]);

    await host.stop();
    await host.start();
    await runExpiryJob(requestId);
    await expect.poll(() => statusOf(asker, requestId)).toBe("expired");
    expect((await waitFor(asker, runId)).answer).toMatch(/request for .*bonus.* expired before it was decided/);
    const entries = await host.sql(`SELECT body FROM "JournalEntry" WHERE type = 'request.expired' AND body LIKE $1`, [
      `%${requestId}%`,
    ]);
    expect(entries.map(({ body }) => JSON.parse(body).actor)).toEqual([{ kind: "system" }]);
  });

  test("when its job is late it is expired all the same: nobody can decide it, and asking again makes a new one", async () => {
    const { owner, asker, payroll, roomId, ownersBlock, cards } = await team();
    const blockId = await ownersBlock("total bonus");
    const [requestId] = (await asker.api.requests.forBlock.mutate({ blockId })).ids;
    await runOutOfTime(requestId);

    const expired = refusal("conflict", /has expired/);
    await expect(
      owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["bonus"]) }),
    ).rejects.toEqual(expired);
    await expect(owner.api.requests.deny.mutate({ requestId })).rejects.toEqual(expired);
    expect(await owner.api.requests.list.query()).toMatchObject([{ status: "expired", needsMe: false }]);
    await expect.poll(watchBlocks(asker, roomId).latest).toMatchObject({ state: "sealed", access: "expired" });

    const { ids } = await asker.api.requests.forBlock.mutate({ blockId });
    expect(ids).not.toContain(requestId);
    expect(await cards()).toEqual([ids]);
    await payroll.grant(asker, ["bonus"]);
    expect([await statusOf(asker, requestId), await statusOf(asker, ids[0])]).toEqual(["expired", "fulfilled"]);
  });

  test("a request that was open before the upgrade is given a job that ends it", async () => {
    const { asker, request } = await team();
    const requestId = await request(["bonus"]);
    await host.sql("DELETE FROM graphile_worker._private_jobs WHERE key = $1", [`request.due ${requestId}`]);
    const migration = await readFile("prisma/migrations/004.do.request-expiry-and-mail.sql", "utf8");
    await host.sql(migration.slice(migration.indexOf("SELECT enqueue_job")));
    await runExpiryJob(requestId);
    await expect.poll(() => statusOf(asker, requestId)).toBe("expired");
  });

  test("a draft expires unseen by the owner, and sending one or asking again starts its time anew", async () => {
    const { owner, asker } = await team();
    const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Mine" });
    const [lapsed, sent] = [await ask(asker, roomId, "total bonus"), await ask(asker, roomId, "maximum bonus")];
    await runExpiryJob(lapsed.waiting.requestId);
    await expect.poll(() => statusOf(asker, lapsed.waiting.requestId)).toBe("expired");
    expect(await owner.api.requests.list.query()).toEqual([]);

    const { requestId } = sent.waiting;
    for (const renew of [
      () => asker.api.requests.send.mutate({ requestId }),
      async () => {
        expect((await ask(asker, roomId, "minimum bonus")).waiting.requestId).toBe(requestId);
      },
    ]) {
      await host.sql(`UPDATE "AccessRequest" SET "expiresAt" = now() + interval '1 hour' WHERE id = $1`, [requestId]);
      await renew();
      const { expiresAt } = await asker.api.requests.get.query({ requestId });
      expect((Date.parse(expiresAt) - Date.now()) / DAY_MS).toBeCloseTo(14, 1);
      const jobs = await host.sql("SELECT run_at FROM graphile_worker.jobs WHERE key = $1", [
        `request.due ${requestId}`,
      ]);
      expect(jobs).toEqual([{ run_at: new Date(expiresAt) }]);
    }
  });
});

describe("merging", () => {
  test("requests from a run, two blocks and the dataset's page are one card, and one approval answers them all", async () => {
    const { owner, asker, payroll, roomId, request, cards, ownersBlock } = await team();
    const blockIds = [await ownersBlock("total bonus"), await ownersBlock("total bonus in Sales")];
    const seen = watchBlocks(asker, roomId);
    const ids = [];
    for (const blockId of blockIds) ids.push(...(await asker.api.requests.forBlock.mutate({ blockId })).ids);
    ids.push(await request(["bonus"], { level: { low: "4" } }));
    const run = await ask(asker, roomId, "total bonus in Support");
    expect(await cards()).toEqual([[...ids, run.waiting.requestId]]);
    for (const id of blockIds) await expect.poll(viewOf(seen, id)).toMatchObject({ access: "requested" });

    await owner.api.requests.approve.mutate({ requestId: ids[0], grant: payroll.sign(asker, ["bonus"]) });
    expect(await owner.api.requests.list.query()).toMatchObject([{ id: ids[0], status: "approved" }]);
    expect((await waitFor(asker, run.runId)).table.rows).toEqual([[5530007]]);
    for (const id of blockIds) await expect.poll(viewOf(seen, id)).toMatchObject({ state: "open" });
  });

  test("one for other rows, a longer time or another person keeps its own card", async () => {
    const { third, request, cards } = await team();
    const ids = [
      await request(["bonus"], SALES, { ttlSeconds: 3600 }),
      await request(["bonus"], { department: ["Sales", "Support"] }, { ttlSeconds: 3600 }),
      await request(["bonus"], SALES, { ttlSeconds: 7200 }),
      await request(["bonus"], SALES, { ttlSeconds: 3600 }, third),
    ];
    expect(await cards()).toEqual(ids.map((id) => [id]));
  });

  test("what a narrower approval or a withdrawal leaves undecided gets a card of its own", async () => {
    const { owner, asker, payroll, request, cards } = await team();
    const all = await request(["bonus"]);
    const two = await request(["bonus"], { department: ["Sales", "Support"] });
    const [sales, support] = [await request(["bonus"], SALES), await request(["bonus"], { department: ["Support"] })];
    await asker.api.requests.withdraw.mutate({ requestId: all });
    expect(await cards()).toEqual([[two, sales, support]]);
    await owner.api.requests.approve.mutate({
      requestId: two,
      grant: payroll.sign(asker, ["bonus", "department"], SALES),
    });
    expect(await statusOf(asker, sales)).toBe("fulfilled");
    expect(await cards()).toEqual([[support]]);
  });

  test("a denial takes the joined along, and the owner can decide one of them by its id", async () => {
    const { owner, asker, payroll, request, cards } = await team();
    const two = await request(["bonus"], { department: ["Sales", "Support"] });
    const [sales, support] = [await request(["bonus"], SALES), await request(["bonus"], { department: ["Support"] })];
    await owner.api.requests.approve.mutate({
      requestId: sales,
      grant: payroll.sign(asker, ["bonus", "department"], SALES),
    });
    expect(await cards()).toEqual([[two, support]]);
    await owner.api.requests.deny.mutate({ requestId: two, note: "Not now" });
    expect(await asker.api.requests.get.query({ requestId: support })).toMatchObject({
      status: "denied",
      note: "Not now",
    });
    expect((await owner.api.requests.list.query()).map(({ id }) => id)).toEqual([two, sales]);
  });

  test("an asker who guesses at a hidden scope is told the same whether the guess is right or wrong", async () => {
    const told = [];
    for (const site of ["Zanzibar", "Oslo"]) {
      const { owner, admin, cards, ownersBlock } = await team();
      const secret = await addDataset(owner, "layoffs", "site,cuts\nZanzibar,12\nOslo,3\n");
      const slice = { fieldIds: [secret.idOf("cuts")], scope: secret.scopeOf({ site: [site] }) };
      const { id: guess } = await admin.api.requests.create.mutate({ datasetId: secret.id, ...slice });
      await admin.api.requests.forBlock.mutate({ blockId: await ownersBlock("total cuts in Zanzibar") });
      expect(await cards()).toHaveLength(site === "Zanzibar" ? 1 : 2);
      await admin.api.requests.list.query();
      await admin.api.requests.get.query({ requestId: guess });
      await owner.api.requests.deny.mutate({ requestId: guess });
      await admin.api.requests.list.query();
      expect(await cards()).toHaveLength(1);
      const journal = await host.sql(
        `SELECT type FROM "JournalEntry" WHERE "workspaceId" = $1 AND type LIKE 'request.%' ORDER BY seq`,
        [owner.workspaceId],
      );
      const varying = new RegExp(`[0-9a-f]{64}|[0-9a-f-]{36}|w-[0-9a-f]{8}|\\d{4}-[\\d-]+T[\\d:.]+Z|${site}`, "g");
      told.push([admin.received.join().replace(varying, "_"), journal]);
    }
    expect(told[0]).toEqual(told[1]);
  });

  test("a run that asks twice gets one request, whether or not a hidden one is its twin", async () => {
    const { owner, admin, roomId, ownersBlock } = await team();
    await addDataset(owner, "layoffs", "site,cuts\nZanzibar,12\nOslo,3\n");
    const { ids } = await admin.api.requests.forBlock.mutate({ blockId: await ownersBlock("total cuts in Zanzibar") });
    const guess = async () => (await ask(admin, roomId, 'total cuts where site is "Zanzibar"')).waiting.requestId;
    const requestId = await guess();
    const [hidden, guessed] = await Promise.all(
      [ids[0], requestId].map((id) => owner.api.requests.get.query({ requestId: id })),
    );
    expect([guessed.fields, guessed.scope]).toEqual([hidden.fields, hidden.scope]);
    expect(requestId).not.toBe(ids[0]);
    expect(await guess()).toBe(requestId);
  });

  test("a direct grant closes the requests that it makes needless, and no other, and wakes their runs", async () => {
    const { asker, third, payroll, roomId, request } = await team();
    const { runId, waiting } = await ask(asker, roomId, "total bonus in Sales");
    const others = [await request(["bonus"]), await request(["bonus"], SALES, {}, third)];
    await payroll.grant(asker, ["bonus", "department"], SALES);
    expect(await statusOf(asker, waiting.requestId)).toBe("fulfilled");
    expect((await waitFor(asker, runId)).table.rows).toEqual([[12840006]]);
    expect([await statusOf(asker, others[0]), await statusOf(third, others[1])]).toEqual(["pending", "pending"]);
  });
});

describe("the preview", () => {
  test("holds what the asker then reads, as asked or narrowed, and counts what they can read already", async () => {
    const { owner, asker, payroll, request } = await team();
    await payroll.grant(asker, ["bonus", "department"], SALES);
    await payroll.grant(asker, ["bonus", "salary"], { salary: { low: "9400000" } });
    const requestId = await request(["bonus"]);
    expect(await owner.api.requests.preview.query({ requestId })).toMatchObject({
      fields: [{ name: "bonus", rowsHeld: 3 }],
      rowCount: 5,
      totalRows: 5,
    });

    const senior = { level: { low: "4" } };
    const slice = { fieldIds: [payroll.idOf("bonus")], scope: payroll.scopeOf(senior) };
    const preview = await owner.api.requests.preview.query({ requestId, slice });
    expect(preview).toMatchObject({
      fields: [
        { name: "level", rowsHeld: 2 },
        { name: "bonus", rowsHeld: 1 },
      ],
      rowCount: 2,
      totalRows: 5,
      rows: [
        [5, 7310002],
        [4, 6420001],
      ],
    });
    await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["level", "bonus"], senior) });
    const query = { from: "payroll", select: ["level", "bonus"], where: [{ field: "level", op: ">=", value: 4 }] };
    expect((await asker.api.datasets.query.query(query)).rows).toEqual(preview.rows);
    await expect(owner.api.requests.preview.query({ requestId })).rejects.toEqual(refusal("conflict"));
  });

  test("is the owner's alone, and never holds a field that an approval could not (P4, P5)", async () => {
    const { owner, asker, admin, payroll, request } = await team();
    const requestId = await request(["bonus"]);
    await expect(asker.api.requests.preview.query({ requestId })).rejects.toEqual(refusal("forbidden"));
    await expect(admin.api.requests.preview.query({ requestId })).rejects.toEqual(refusal("not_found"));
    expect([...asker.received, ...admin.received].join()).not.toMatch(BONUSES);
    const of = (field: string) =>
      owner.api.requests.preview.query({ requestId, slice: { fieldIds: [payroll.idOf(field)], scope: [] } });
    await expect(of("salary")).rejects.toEqual(refusal("field_locked"));
    await expect(of("name")).rejects.toEqual(refusal("invalid_input", /does not ask for .*name/));
    expect(JSON.stringify(await of("bonus"))).toMatch(BONUSES);
  });
});
