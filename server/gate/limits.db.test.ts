import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { Labelled } from "../../lib/labels/labelled";
import { gateCast, journalOf } from "../../test/gate-cast";
import { outsideService } from "../../test/outside-tools";
import { addAgent } from "../../test/test-agent";
import { ask } from "../../test/test-data";
import { testHost } from "../../test/test-host";
import { param } from "./contract/parameters";
import { WORKSPACE } from "./contract/resources";
import { defineTool } from "./define-tool";

const probes = [];
const probe = defineTool({
  ...{ name: "probe", version: 1, description: "", action: "read", risk: "low", idempotent: true, timeoutMs: 200 },
  parameters: { then: param.enum("answer", "throw", "hang", "misfit") },
  sensitive: [],
  output: z.object({ n: z.int() }),
  resource: { types: ["Workspace"], locate: () => [WORKSPACE] },
  describe: () => "Probe",
  async run({ then }) {
    probes.push(then);
    if (then === "throw") throw new Error("a cell's value");
    if (then === "hang") await new Promise(() => undefined);
    return {
      kind: "done",
      product: new Labelled({ output: { n: then === "misfit" ? "one" : 1, extra: 2 }, summary: "" }, []),
    };
  },
});

const outside = outsideService();
const host = testHost([...outside.tools, probe]);
beforeAll(() => void host.allowHosts.push(outside.host));

const list = ["list_datasets", {}];

test.each([
  [{ maxToolCalls: 2 }, "The agent used all 2 of its tool calls.", [true, true, false]],
  [{ maxTokens: 10 }, "The agent used all 10 of its tokens without finishing.", [true]],
])("a run ends at its limit: %o", async (limit, error, made) => {
  const run = await (await gateCast(host, limit)).attempt(list, list, list, list);
  expect(run).toMatchObject({ status: "failed", error });
  expect(run.results.map(({ ok }) => ok)).toEqual(made);
});

test("a run's time is limited, and what it worked before a wait counts", async () => {
  const admin = await (await host.addWorkspace()).addMember("Ada", "admin");
  await addAgent(host, admin, async ({ closed }) => void (await closed), { maxSeconds: 1 });
  const { id } = await admin.api.rooms.create.mutate({ title: "Slow" });
  expect(await ask(admin, id, "Go", "helper")).toMatchObject({
    status: "timed_out",
    error: "The run took more than 1 second.",
  });

  const { attempt, approve, after } = await gateCast(host);
  const run = await attempt(["fetch_page", { url: `${outside.url}/slow` }]);
  const spent = `UPDATE "Run" SET "workedMs" = 900000 WHERE id = $1 AND "workedMs" > 0 RETURNING id`;
  expect(await host.sql(spent, [run.runId])).toHaveLength(1);
  await approve(run);
  expect(await after(run)).toMatchObject({ status: "timed_out", error: "The run took more than 15 minutes." });
});

test("five faults in a row pause a tool in that workspace, until a trial call succeeds", async () => {
  const { attempt, workspace, types } = await gateCast(host, { tools: ["probe"] });
  const calls = (...thens) => thens.map((then) => ["probe", { then }]);
  const run = await attempt(...calls("throw", "answer", "throw", "hang", "misfit", "throw", "throw", "answer"));
  expect(run.results.map(({ output, error }) => output ?? error.message)).toEqual([
    ...["The tool failed on the server.", { n: 1 }, "The tool failed on the server."],
    "probe gave no answer within 0.2 seconds.",
    "What probe returned does not fit its contract, so it was withheld.",
    ...["The tool failed on the server.", "The tool failed on the server."],
    "probe has failed 5 times in a row, so it is paused for up to 30 seconds.",
  ]);
  expect(probes).toHaveLength(7);
  expect(await types(run)).toContain("breaker.opened");
  const elsewhere = await gateCast(host, { tools: ["probe"] });
  expect((await elsewhere.attempt(...calls("answer"))).results).toMatchObject([{ ok: true }]);

  const coolDown = () =>
    host.sql(`UPDATE "ToolBreaker" SET "openUntil" = now() WHERE "workspaceId" = $1`, [workspace.id]);
  const codes = async (...thens) => (await attempt(...calls(...thens))).results.map(({ error }) => error?.code);
  await coolDown();
  expect(await codes("throw", "answer")).toEqual(["internal", "unavailable"]);
  await coolDown();
  expect(await codes("answer", "throw", "answer")).toEqual([undefined, "internal", undefined]);
});

test("a change that a shutdown interrupts is made again only if a person says so (P9)", async () => {
  const { attempt, approve, after, admin } = await gateCast(host);
  outside.answer("/cut", (response) => outside.receivedAt("/cut").length > 1 && response.end('{"ok":true}'));
  const run = await attempt(["send_message", { url: `${outside.url}/cut`, to: "ops", text: "Hi" }]);
  await approve(run);
  await expect.poll(() => outside.receivedAt("/cut")).toHaveLength(1);
  await host.stop();
  await host.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE attempts > 0");
  await host.start();

  const recovered = await after(run);
  expect(recovered.held.reasons[0]).toMatch(/may have taken effect already/);
  expect(outside.receivedAt("/cut")).toHaveLength(1);
  await approve(recovered);
  expect((await after(recovered)).results).toMatchObject([{ ok: true }]);
  const journal = (await journalOf(admin, run.runId)).map(({ type, details }) => details.outcome ?? type);
  expect(journal.join(" ")).toMatch(/tool.dispatched interrupted run.recovered tool.recovered tool.stepped_up/);
});

test("a call leaves evidence even when its run is cancelled under it (P8)", async () => {
  const { attempt, approve, asker, admin } = await gateCast(host);
  outside.answer("/cancelled", () => undefined);
  const run = await attempt(["send_message", { url: `${outside.url}/cancelled`, to: "ops", text: "Hi" }]);
  await approve(run);
  await expect.poll(() => outside.receivedAt("/cancelled")).toHaveLength(1);
  await asker.api.runs.cancel.mutate({ runId: run.runId });
  await expect
    .poll(async () => (await journalOf(admin, run.runId)).at(-1))
    .toMatchObject({ type: "tool.finished", details: { outcome: "interrupted" } });
});

test("drift from the request steps a call up, and neither it nor a failure to measure it denies one", async () => {
  const { attempt, approve, after, provider, model, restrict } = await gateCast(host);
  const write = (markdown: string) => ["write_room", { edits: [{ action: "append", markdown }] }];
  expect((await attempt(write("Unrelated"))).status).toBe("succeeded");
  await host.sql(`UPDATE "Model" SET "embeddingModel" = 'embed-1' WHERE id = $1`, [model.id]);
  provider.embedWith((text) => (text.includes("Broken") ? undefined : text.includes("Unrelated") ? [0, 1] : [1, 0.1]));

  expect((await attempt(list)).status).toBe("succeeded");
  expect(provider.embedded).toEqual([]);
  expect((await attempt(write("On topic"))).status).toBe("succeeded");
  expect(provider.embedded).toEqual(["Go on", expect.stringContaining("On topic")]);
  for (const text of ["Unrelated", "Broken"]) {
    const run = await attempt(write(text));
    expect(run.held.reasons).toEqual(["It seems unrelated to what was asked."]);
    await approve(run);
    expect((await after(run)).results).toMatchObject([{ ok: true }]);
  }
  await expect(restrict("forbid (principal, action, resource) when { context.drift > 90 };")).rejects.toThrow(
    /only a signal/,
  );
});
