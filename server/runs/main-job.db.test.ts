import { expect, test } from "vitest";
import { BONUSES, SALARIES } from "../../test/payroll";
import { addDataset, ask, payrollTeam, waitFor, watchBlocks } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { verifyJournal } from "../journal/verify-journal";
import { readDocument } from "../rooms/documents";

const host = testHost();
const QUESTION = "average bonus by department";
const AVERAGES = [
  ["Engineering", 7310004],
  ["Sales", 6420003],
  ["Support", 5530007],
];

const team = async () => payrollTeam(await host.addWorkspace());

test("a run waits for approval, and then only cleared readers get its answer (P6)", async () => {
  const { owner, asker, third, admin, payroll, roomId } = await team();
  const [seenByAsker, seenByThird, seenByAdmin] = [asker, third, admin].map((member) => watchBlocks(member, roomId));
  const waiting = await ask(asker, roomId, QUESTION);
  expect(waiting).toMatchObject({
    status: "waiting",
    waiting: { status: "pending", owner: "Fiona", fields: ["bonus"] },
  });

  const [request] = await owner.api.requests.list.query();
  expect(request).toMatchObject({
    needsMe: true,
    fields: [{ name: "bonus" }],
    scope: [],
    ttlSeconds: 30 * 86_400,
    model: null,
  });
  expect(request.reason).toContain(QUESTION);
  await owner.api.requests.approve.mutate({ requestId: request.id, grant: payroll.sign(asker, ["bonus"]) });
  expect((await asker.api.runs.wait.query({ runId: waiting.runId })).status).not.toBe("waiting");
  expect(await waitFor(asker, waiting.runId)).toMatchObject({ status: "succeeded", table: { rows: AVERAGES } });

  await expect.poll(seenByAsker.latest).toMatchObject({ state: "open", content: { table: { rows: AVERAGES } } });
  const fields = [
    { name: "department", missing: false },
    { name: "bonus", missing: true },
  ];
  await expect
    .poll(seenByThird.latest)
    .toMatchObject({ state: "sealed", access: "requestable", sources: [{ owner: "Fiona", fields }] });
  await expect.poll(seenByAdmin.latest).toMatchObject({ state: "sealed" });
  expect((await asker.api.blocks.exportRoom.query({ roomId })).markdown).toContain("| Engineering | 7310004 |");
  const blockId = seenByAsker.latest().id;
  expect((await asker.api.blocks.readers.query({ blockId })).readers).toMatchObject([{ name: "Fiona" }]);

  for (const outsider of [third, admin]) {
    expect((await outsider.api.blocks.exportRoom.query({ roomId })).markdown).toContain('"department" and "bonus"');
    await expect(outsider.api.runs.wait.query({ runId: waiting.runId })).rejects.toEqual(refusal("access_denied"));
    await expect(outsider.api.blocks.readers.query({ blockId })).rejects.toEqual(refusal("access_denied"));
    await expect(outsider.api.blocks.edit.mutate({ blockId, text: "mine" })).rejects.toEqual(refusal("access_denied"));
  }
  const { lines } = await admin.api.journal.export.query({ after: 0 });
  expect(await verifyJournal(lines)).toMatchObject({ ok: true });
  const types = lines.map((line) => JSON.parse(line).type);
  expect(types.filter((type) => /^(request|run|query)\./.test(type))).toEqual([
    "run.started",
    "request.raised",
    "request.approved",
    "query.allowed",
    "run.ended",
  ]);
  expect(types.slice(-6)).toEqual([
    "tool.proposed",
    "tool.permitted",
    "tool.dispatched",
    "query.allowed",
    "tool.finished",
    "run.ended",
  ]);
  expect(lines.join()).not.toContain(QUESTION);
  expect(asker.received.join()).toMatch(BONUSES);
  expect([...third.received, ...admin.received].join()).not.toMatch(BONUSES);
});

test("an approval opens a block for its reader, and a revocation or an expiry closes it", async () => {
  const { owner, third, payroll, roomId } = await team();
  const seen = watchBlocks(third, roomId);
  await ask(owner, roomId, QUESTION);
  await expect.poll(seen.latest).toMatchObject({ state: "sealed" });
  const blockId = seen.latest().id;

  const [denied] = (await third.api.requests.forBlock.mutate({ blockId })).ids;
  expect((await third.api.requests.forBlock.mutate({ blockId })).ids).toEqual([denied]);
  await expect.poll(seen.latest).toMatchObject({ access: "requested" });
  await owner.api.requests.deny.mutate({ requestId: denied });
  await expect.poll(seen.latest).toMatchObject({ access: "denied" });

  const [requestId] = (await third.api.requests.forBlock.mutate({ blockId })).ids;
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(third, ["bonus"]) });
  await expect.poll(seen.latest).toMatchObject({ state: "open", content: { table: { rows: AVERAGES } } });
  const grantId = (await third.api.grants.list.query({ datasetId: payroll.id })).at(-1).id;
  await owner.api.grants.revoke.mutate({ grantId });
  await expect.poll(seen.latest).toMatchObject({ state: "sealed" });

  // Nothing announces an expiry. The grant of another field only makes the watcher read the new time.
  const expiring = await payroll.grant(third, ["bonus"]);
  await expect.poll(seen.latest).toMatchObject({ state: "open" });
  await host.sql(`UPDATE "Grant" SET "expiresAt" = now() + interval '2 seconds' WHERE id = $1`, [expiring]);
  await payroll.grant(third, ["name"]);
  await expect.poll(seen.latest).toMatchObject({ state: "sealed" });
});

test("a reader cleared for Sales sees the owner's answer about Sales, and no other", async () => {
  const { owner, third, payroll, roomId } = await team();
  await payroll.grant(third, ["bonus", "department"], { department: ["Sales"] });
  const sales = await ask(owner, roomId, "average bonus in Sales");
  const support = await ask(owner, roomId, "average bonus in Support");
  expect((await third.api.runs.wait.query({ runId: sales.runId })).answer).toContain("6420003");
  await expect(third.api.runs.wait.query({ runId: support.runId })).rejects.toEqual(refusal("access_denied"));
});

test("a request from a sealed block shows its scope to the owner and not to its asker", async () => {
  const { owner, admin, roomId } = await team();
  const secret = await addDataset(owner, "layoffs", "site,cuts\nZanzibar,12\nOslo,3\n");
  const seen = watchBlocks(admin, roomId);
  await ask(owner, roomId, "total cuts in Zanzibar");
  await expect
    .poll(seen.latest)
    .toMatchObject({ state: "sealed", sources: [{ fields: [{ name: "site" }, { name: "cuts" }] }] });
  await admin.api.requests.forBlock.mutate({ blockId: seen.latest().id, reason: "For planning" });

  const scope = secret.scopeOf({ site: ["Zanzibar"] });
  expect(await owner.api.requests.list.query()).toMatchObject([{ scope, reason: "For planning" }]);
  const [own] = await admin.api.requests.list.query();
  expect(own).toMatchObject({ scope: null, reason: "For planning" });
  const guess = await admin.api.requests.create.mutate({
    datasetId: secret.id,
    fieldIds: [secret.idOf("cuts")],
    scope,
  });
  expect(guess.id).not.toBe(own.id);
});

test("the host says so when a narrower approval limits the rows", async () => {
  const { owner, asker, payroll, roomId } = await team();
  const { runId, waiting } = await ask(asker, roomId, QUESTION);
  const grant = payroll.sign(asker, ["bonus", "department"], { department: ["Sales"] }, 60);
  await owner.api.requests.approve.mutate({ requestId: waiting.requestId, grant });
  const run = await waitFor(asker, runId);
  expect(run.table.rows).toEqual([["Sales", 6420003]]);
  expect(run.answer).toContain('only the rows of "payroll"');
});

test("a denial is reported as ordinary text, with no number", async () => {
  const { owner, asker, third, roomId } = await team();
  const { runId, waiting } = await ask(asker, roomId, QUESTION);
  await owner.api.requests.deny.mutate({ requestId: waiting.requestId, note: "Ask me in March" });
  const run = await waitFor(asker, runId);
  expect(run).toMatchObject({ status: "succeeded", answer: expect.stringMatching(/denied|declined/) });
  expect(run.table).toBeUndefined();
  expect(await asker.api.requests.list.query()).toMatchObject([{ status: "denied", note: "Ask me in March" }]);
  await expect.poll(async () => (await third.act(() => readDocument(roomId))).blockIds).toEqual([]);
  expect((await third.api.blocks.exportRoom.query({ roomId })).markdown).toMatch(/denied|declined/);
  expect(third.received.join()).not.toContain("Ask me in March");
});

test("nobody can request a locked field: not a run, not a person, not a sealed block (P4)", async () => {
  const { owner, asker, payroll, roomId } = await team();
  expect(await ask(asker, roomId, "average salary by department")).toMatchObject({
    status: "succeeded",
    answer: expect.stringContaining("locked"),
  });
  const seen = watchBlocks(asker, roomId);
  expect((await ask(owner, roomId, "maximum salary")).answer).toMatch(SALARIES);
  await expect.poll(() => seen.history.findLast(({ state }) => state === "sealed")).toMatchObject({ access: "locked" });
  const blockId = seen.history.findLast(({ state }) => state === "sealed").id;
  await expect(asker.api.requests.forBlock.mutate({ blockId })).rejects.toEqual(refusal("field_locked"));
  for (const asked of [
    { fieldIds: [payroll.idOf("salary")] },
    { fieldIds: [payroll.idOf("bonus")], scope: payroll.scopeOf({ salary: { low: "1" } }) },
  ]) {
    await expect(asker.api.requests.create.mutate({ datasetId: payroll.id, ...asked })).rejects.toEqual(
      refusal("field_locked"),
    );
  }
  expect(await owner.api.requests.list.query()).toEqual([]);
  expect(asker.received.join()).not.toMatch(SALARIES);
});

test("a request from a room that the owner cannot open is a draft until its asker states it", async () => {
  const { owner, asker, payroll } = await team();
  const { id: roomId } = await asker.api.rooms.create.mutate({ title: "Project Nightjar" });
  const { runId, waiting } = await ask(asker, roomId, "average bonus in Support");
  expect(waiting.status).toBe("draft");
  const { requestId } = waiting;
  expect(await owner.api.requests.list.query()).toEqual([]);
  await expect(owner.api.requests.deny.mutate({ requestId })).rejects.toEqual(refusal("not_found"));

  await asker.api.requests.send.mutate({ requestId, reason: "Budget" });
  expect(await owner.api.requests.list.query()).toMatchObject([{ reason: "Budget", scope: [], room: null }]);
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["bonus"]) });
  expect((await waitFor(asker, runId)).answer).toContain("5530007");
  expect(owner.received.join()).not.toMatch(/Nightjar|average bonus/);
});

test("a waiting run survives a restart, and two runs share one request (P9)", async () => {
  const { owner, asker, payroll, roomId } = await team();
  const [first, second] = [await ask(asker, roomId, QUESTION), await ask(asker, roomId, "total bonus")];
  expect(second.waiting.requestId).toBe(first.waiting.requestId);
  await host.stop();
  await host.start();
  await owner.api.requests.approve.mutate({
    requestId: first.waiting.requestId,
    grant: payroll.sign(asker, ["bonus"]),
  });
  expect((await waitFor(asker, first.runId)).table.rows).toEqual(AVERAGES);
  expect((await waitFor(asker, second.runId)).table.rows).toEqual([[32990021]]);
});

test("cancelling a waiting run withdraws its request, and only its person can cancel it", async () => {
  const { owner, asker, third, roomId } = await team();
  const { runId } = await ask(asker, roomId, QUESTION);
  await expect(third.api.runs.cancel.mutate({ runId })).rejects.toEqual(refusal("not_found"));
  await asker.api.runs.cancel.mutate({ runId });
  expect((await waitFor(asker, runId)).status).toBe("cancelled");
  expect(await owner.api.requests.list.query()).toMatchObject([{ status: "withdrawn", needsMe: false }]);
});

test("an edited block keeps its label, and a deleted dataset's answers stay sealed", async () => {
  const { owner, third, payroll, roomId } = await team();
  const seen = watchBlocks(owner, roomId);
  await ask(owner, roomId, QUESTION);
  await expect.poll(seen.latest).toMatchObject({ content: { status: "succeeded" } });
  await owner.api.blocks.edit.mutate({ blockId: seen.latest().id, text: "Support gets 5530007." });
  await expect.poll(seen.latest).toMatchObject({ content: { text: "Support gets 5530007.", editedBy: "Fiona" } });
  expect((await third.api.blocks.exportRoom.query({ roomId })).markdown).not.toMatch(BONUSES);

  await owner.api.datasets.delete.mutate({ datasetId: payroll.id });
  await expect.poll(seen.latest).toMatchObject({ state: "sealed", access: "deleted" });
});

test("a viewer cannot start a run, and a block's id cannot be taken over", async () => {
  const { owner, asker, roomId } = await team();
  const { id: readOnly } = await owner.api.rooms.create.mutate({ title: "Notice", everyone: "viewer" });
  await expect(asker.api.runs.start.mutate({ roomId: readOnly, question: "help" })).rejects.toEqual(
    refusal("forbidden"),
  );
  const blockId = crypto.randomUUID();
  await owner.api.runs.start.mutate({ roomId, question: QUESTION, blockId });
  await expect(asker.api.runs.start.mutate({ roomId, question: "help", blockId })).rejects.toEqual(refusal("conflict"));
  await expect(asker.api.runs.start.mutate({ roomId, question: "help", agent: "nobody" })).rejects.toEqual(
    refusal("not_found", /"analyst"/),
  );
});

test("two runs that share a request withdraw it with the last cancel, and each block shows its own request", async () => {
  const { owner, asker, third, roomId } = await team();
  const runs = [await ask(asker, roomId, QUESTION), await ask(asker, roomId, "total bonus")];
  for (const [at, { runId }] of runs.entries()) {
    await asker.api.runs.cancel.mutate({ runId });
    expect(await owner.api.requests.list.query()).toMatchObject([{ status: ["pending", "withdrawn"][at] }]);
  }

  const seen = watchBlocks(third, roomId);
  for (const question of ["total bonus", "maximum bonus"]) {
    const blockId = crypto.randomUUID();
    await waitFor(owner, (await owner.api.runs.start.mutate({ roomId, question, blockId })).runId);
    await third.api.requests.forBlock.mutate({ blockId });
    await expect.poll(seen.latest).toMatchObject({ id: blockId, access: "requested" });
  }
});
