import { expect, test } from "vitest";
import { DEFAULT_CONCURRENT_RUNS } from "../../lib/quota-words";
import { BONUSES } from "../../test/payroll";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam, waitFor } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";

const host = testHost();
const SLOW = { timeout: 30_000 };

/** A workspace whose model answers a question only once it is let go. */
async function hangingTeam(concurrentRuns?: number) {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const atWork = new Map<string, () => void>();
  await addAgent(host, cast.admin, async ({ messages, say, closed }) => {
    const question = messages.at(-1).content;
    await Promise.race([closed, new Promise<void>((resolve) => atWork.set(question, resolve))]);
    atWork.delete(question);
    say("Done.");
    return undefined;
  });
  const setQuota = (quota?: number) =>
    host.sql(`UPDATE "Workspace" SET quotas = $2 WHERE id = $1`, [workspace.id, { concurrentRuns: quota }]);
  await setQuota(concurrentRuns);
  const count = async (where: string) =>
    (await host.sql(`SELECT FROM "Run" WHERE "workspaceId" = $1 AND ${where}`, [workspace.id])).length;
  return {
    ...{ ...cast, atWork, setQuota, count },
    working: () => [...atWork.keys()].sort().join(""),
    start: (question: string, roomId = cast.roomId) =>
      cast.asker.api.runs.start.mutate({ roomId, agent: "helper", question }),
  };
}

test("runs beyond the quota wait in order, and start as others end, after a restart, or when it is raised", async () => {
  const { admin, asker, atWork, setQuota, count, working, start } = await hangingTeam(2);
  const { id: doomed } = await asker.api.rooms.create.mutate({ title: "Doomed" });
  const runs = {};
  for (const question of "abcdefg") runs[question] = await start(question, question === "c" ? doomed : undefined);
  await expect.poll(() => count(`"isInLine"`), SLOW).toBe(5);
  await expect.poll(working, SLOW).toBe("ab");

  atWork.get("a")();
  await expect.poll(working, SLOW).toBe("bc");
  await host.stop();
  await expect.poll(working).toBe("");
  await host.start();
  await expect.poll(working, SLOW).toBe("bc");
  await admin.api.allRuns.cancel.mutate(runs["d"]);
  await asker.api.rooms.trash.mutate({ roomId: doomed });
  await expect.poll(working, SLOW).toBe("be");
  expect(await count(`status = 'running'`)).toBe(2);
  await setQuota(3);
  await expect.poll(working, SLOW).toBe("bef");
  expect(await count(`status = 'queued'`)).toBe(1);
  for (const question of "gbef") await asker.api.runs.cancel.mutate(runs[question]);
});

test("a run that waits for a person gives up its place", async () => {
  const { asker, roomId } = await hangingTeam(1);
  const questions = ["average bonus", "total level"];
  const ended = [];
  for (const question of questions) ended.push((await ask(asker, roomId, question)).status);
  expect(ended).toEqual(["waiting", "succeeded"]);
});

test("runs that race never pass the default, and those left over hold no worker and delay no other workspace", async () => {
  const { asker, atWork, count, start } = await hangingTeam();
  const other = await payrollTeam(await host.addWorkspace());
  const runs = await Promise.all(Array.from({ length: DEFAULT_CONCURRENT_RUNS + 3 }, (_, at) => start(`q${at}`)));
  await expect.poll(() => count(`"isInLine"`), SLOW).toBe(3);
  await expect.poll(() => atWork.size, SLOW).toBe(DEFAULT_CONCURRENT_RUNS);
  const jobs = () => host.sql(`SELECT FROM graphile_worker.jobs WHERE task_identifier = 'run.ready'`);
  await expect.poll(jobs, SLOW).toHaveLength(DEFAULT_CONCURRENT_RUNS);
  expect(await ask(other.asker, other.roomId, "total level")).toMatchObject({ status: "succeeded" });
  expect(await count(`status = 'running'`)).toBe(DEFAULT_CONCURRENT_RUNS);
  await Promise.all(runs.map((run) => asker.api.runs.cancel.mutate(run)));
});

test("an admin lists and cancels everyone's runs, and gets no byte of a sealed one (P2)", async () => {
  const { admin, owner, asker, payroll, roomId } = await payrollTeam(await host.addWorkspace());
  const { model } = await addAgent(host, admin, async ({ results, say, report, closed }) => {
    report(654_321, 7);
    if (results.length === 0) return ["query", { from: "payroll", select: ["bonus"] }];
    say(`planted answer ${JSON.stringify(results)}`);
    await closed;
    return undefined;
  });
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model, includesLocked: false });
  const { id: hidden } = await owner.api.rooms.create.mutate({ title: "planted title" });
  const open = await ask(asker, roomId, "hello there");
  const inHidden = await ask(owner, hidden, "planted average bonus");
  const { runId } = await owner.api.runs.start.mutate({ roomId, agent: "helper", question: "planted question" });
  const streamed = () => host.sql(`SELECT FROM "Block" WHERE content LIKE '%planted answer%'`);
  await expect.poll(streamed, SLOW).toHaveLength(1);

  const list = async (filter = {}) => (await admin.api.allRuns.list.query(filter)).runs;
  const ids = async (filter) => (await list(filter)).map((run) => run.runId);
  expect(await list()).toMatchObject([
    { runId, agent: "helper", person: { name: "Fiona" }, status: null, room: { title: "Planning" }, content: null },
    { runId: inHidden.runId, status: "succeeded", room: null, content: null },
    { runId: open.runId, content: { question: "hello there" } },
  ]);
  expect(await ids({ status: "not_ended" })).toEqual([runId]);
  expect(await ids({ status: "running" })).toEqual([]);
  expect(await ids({ personId: owner.id, agent: "@analyst" })).toEqual([inHidden.runId]);
  const { next: before } = await admin.api.allRuns.list.query({ limit: 2 });
  expect(await admin.api.allRuns.list.query({ limit: 2, before })).toMatchObject({
    runs: [{ runId: open.runId }],
    next: null,
  });
  expect((await owner.api.runs.list.query({ status: "running" })).runs).toMatchObject([
    { runId, content: { question: "planted question", tokens: { input: 654_321 } } },
  ]);
  expect((await asker.api.runs.list.query({})).runs).toHaveLength(1);

  await expect(asker.api.allRuns.cancel.mutate({ runId })).rejects.toEqual(refusal("forbidden"));
  await Promise.all([1, 2].map(() => admin.api.allRuns.cancel.mutate({ runId })));
  const cancelled = await waitFor(owner, runId);
  expect(cancelled).toMatchObject({ status: "cancelled", error: "Root, an admin, cancelled this run." });
  expect(cancelled.answer).toMatch(BONUSES);
  expect(await ids({ status: "cancelled" })).toEqual([runId]);
  expect((await admin.api.journal.list.query({ type: "run.cancelled" })).entries).toMatchObject([
    { sentence: "Root cancelled @helper’s run for Fiona" },
  ]);
  await admin.api.runs.get.query({ runId });
  await admin.api.journal.list.query({ run: runId });
  expect(admin.received.join()).not.toMatch(BONUSES);
  expect(admin.received.join()).not.toMatch(/planted|\b654321\b|an admin, cancelled/);
});
