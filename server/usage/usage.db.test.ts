import fs from "node:fs/promises";
import { afterAll, describe, expect, test } from "vitest";
import type { Script } from "../../test/mock-provider";
import { smtpListener } from "../../test/smtp-listener";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { readConfig } from "../platform/config";
import { inWorkspace } from "../platform/database";
import { monthlySpend } from "./monthly-spend";

const smtp = await smtpListener();
afterAll(() => smtp.close());
const host = testHost();
host.mail = readConfig(smtp.env).mail;

/** Each step reads 1,000 tokens and writes 100, which at the prices below costs $0.0035. */
const steps =
  (...calls: [string, unknown][]): Script =>
  ({ results, say, report }) => {
    report(1000, 100);
    if (results.length >= calls.length) say("Done.");
    return calls[results.length];
  };
const LIST: [string, unknown] = ["list_datasets", {}];

async function team(script: Script) {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { admin, asker, roomId } = cast;
  const { settings, model, provider } = await addAgent(host, admin, script);
  const change = (more: object) => admin.api.models.update.mutate({ ...settings, modelId: model.id, ...more });
  await change({ inputPrice: 2.5, outputPrice: 10 });
  return {
    ...{ ...cast, workspace, model, provider, change },
    agentId: (await admin.api.agents.list.query())[1].id,
    totals: async () => (await admin.api.usage.report.query({})).totals,
    askHelper: (who = asker) => ask(who, roomId, "Hello", "helper"),
    sentences: async (type: string) =>
      (await admin.api.journal.list.query({ type })).entries.map(({ sentence }) => sentence).reverse(),
  };
}

describe("the ledger", () => {
  test("counts each run, token, cost and denial once, and outlasts prices, rooms, agents and models", async () => {
    const salary = { from: "payroll", select: [{ fn: "avg", field: "salary" }] };
    const { admin, owner, asker, third, payroll, roomId, workspace, model, agentId, change, totals, askHelper } =
      await team(steps(["no_such_tool", {}], ["query", salary], ["query", { from: "nothing" }]));
    await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model, includesLocked: false });
    const { runId } = await askHelper();
    const first = { runs: 1, inputTokens: 4000, outputTokens: 400, unpricedTokens: 0, costMicros: 14_000 };
    const { denials } = await totals();
    const { calls, content } = await asker.api.runs.get.query({ runId });
    expect(calls.map(({ state }) => state)).toEqual(["denied", "failed", "denied"]);
    expect(await totals()).toEqual({ ...first, denials: 3 });
    expect(content).toMatchObject({ tokens: { input: 4000, output: 400 }, costMicros: 14_000 });

    await expect(change({ outputPrice: null })).rejects.toEqual(refusal("invalid_input", /both input and output/));
    await expect(change({ inputPrice: 0.0000001 })).rejects.toEqual(refusal("invalid_input", /six decimals/));
    await change({ inputPrice: null, outputPrice: null });
    expect(await admin.api.models.list.query()).toMatchObject([{ ...model, inputPrice: null }]);
    await askHelper(third);
    await ask(third, roomId, "total level");
    await host.sql(`UPDATE "Person" SET name = '=cmd()' WHERE id = $1`, [third.id]);
    const byPerson = await admin.api.usage.report.query({ by: "person" });
    expect(byPerson).toMatchObject({ unpricedModels: ["mock"], totals: { runs: 3, costMicros: 14_000 } });
    expect(byPerson.shares).toMatchObject([first, { runs: 2, unpricedTokens: 4400, costMicros: 0, denials }]);
    expect(await admin.act(() => inWorkspace(monthlySpend))).toEqual({ tokens: 8800, costMicros: 14_000 });
    const { csv } = await admin.api.usage.csv.query({ by: "person" });
    expect(csv).toContain(",Eli,1,4000,400,0,3,0.014\r\n");
    expect(csv).toContain(",'=cmd(),2,4000,400,4400,3,0\r\n");

    // The migration's own statement finds the same in the runs' steps, though it knows no prices.
    const migration = await fs.readFile("prisma/migrations/023.do.usage.sql", "utf8");
    await host.sql(`DELETE FROM "UsageDay"`);
    await host.sql(migration.slice(migration.indexOf(`INSERT INTO "UsageDay"`)));
    const backfilled = { ...byPerson.totals, costMicros: 0, unpricedTokens: 8800 };
    expect(await totals()).toEqual(backfilled);

    await host.sql(`DELETE FROM "Room" WHERE "workspaceId" = $1`, [workspace.id]);
    await admin.api.agents.remove.mutate({ agentId });
    await admin.api.models.remove.mutate({ modelId: model.id });
    expect(await totals()).toEqual(backfilled);
    const names = async (by) => (await admin.api.usage.report.query({ by })).shares.map(({ name }) => name);
    expect(await names("agent")).toEqual(["@helper (removed)", "@analyst"]);
    expect(await names("model")).toEqual(["mock (removed)", "Built in"]);
    expect((await admin.api.usage.report.query({ to: "2020-02-29" })).days).toEqual([]);
    for (const period of [{ from: "2020-02-30" }, { from: "2020-01-01" }, { from: "2020-01-02", to: "2020-01-01" }])
      await expect(admin.api.usage.report.query(period)).rejects.toEqual(refusal("invalid_input", /day|period/));
  });

  test("a step that is cancelled, or breaks off, is counted by estimate", async () => {
    let breaks = false;
    const { asker, roomId, totals, askHelper } = await team(async ({ say, breakOff, closed }) => {
      say("word".repeat(500));
      if (breaks) breakOff();
      await closed;
      return undefined;
    });
    const { runId } = await asker.api.runs.start.mutate({ roomId, agent: "helper", question: "Hello" });
    const written = () => host.sql(`SELECT FROM "Block" WHERE "roomId" = $1 AND content LIKE '%word%'`, [roomId]);
    await expect.poll(written).toHaveLength(1);
    await asker.api.runs.cancel.mutate({ runId });
    await expect.poll(totals).toMatchObject({ outputTokens: 500 });
    const { inputTokens, costMicros } = await totals();
    expect(inputTokens).toBeGreaterThan(100);
    expect(costMicros).toBe(Math.ceil(inputTokens * 2.5) + 5000);

    breaks = true;
    expect(await askHelper()).toMatchObject({ status: "failed" });
    expect(await totals()).toMatchObject({ runs: 2, outputTokens: 1000, costMicros: costMicros * 2 });
  });

  test("embeddings are counted at their own price, and the policy sees a run's cost", async () => {
    const { admin, asker, provider, change, totals, askHelper } = await team(steps(LIST, LIST));
    await change({ embeddingModel: "embed-1", embeddingPrice: 1 });
    const cedar = `@id("all") permit (principal, action, resource);
      @id("astray") @decision("step_up") forbid (principal, action, resource) when { context.drift > 50 };
      @id("costly") forbid (principal, action, resource) when { context.run.costMicros > 7000 };`;
    await admin.api.policy.save.mutate({ cedar, rules: "" });
    const { calls } = await asker.api.runs.get.query(await askHelper());
    expect(calls).toMatchObject([{ state: "done" }, { state: "denied", policyIds: ["costly"] }]);
    const embedded = (provider.embedded.length / 2) * Math.ceil(provider.embedded.slice(0, 2).join("").length / 4);
    expect(embedded).toBeGreaterThan(0);
    expect(await totals()).toMatchObject({ inputTokens: 3000 + embedded, costMicros: 10_500 + embedded });
  });
});

describe("a budget", () => {
  test("warns once, stops a run before its next step, refuses new ones, and lets the analyst be", async () => {
    const { admin, asker, roomId, provider, totals, askHelper, sentences } = await team(steps(LIST, LIST, LIST, LIST));
    const budget = { scope: "workspace", unit: "cost", warnPercent: 30 } as const;
    await admin.api.budgets.set.mutate({ ...budget, amount: 10_000 });
    const stopped = /monthly budget of \$0.01 for this workspace is used up.*An admin of the workspace can raise it/;
    expect(await askHelper()).toMatchObject({ status: "failed", error: expect.stringMatching(stopped) });
    expect(provider.requests).toHaveLength(3);
    await expect(askHelper()).rejects.toEqual(refusal("budget_reached", stopped));
    expect(await ask(asker, roomId, "total level")).toMatchObject({ status: "succeeded" });
    expect(await totals()).toMatchObject({ runs: 2, costMicros: 10_500 });
    expect(await sentences("budget")).toEqual([
      "Root set a monthly budget of $0.01 for the workspace",
      "The monthly budget of $0.01 for the workspace was 30% used",
      "The monthly budget of $0.01 for the workspace was used up",
    ]);
    const mails = () => smtp.received.filter(({ to }) => to.includes(admin.email));
    await expect.poll(mails).toHaveLength(2);
    expect(mails()[0].body).toContain("/admin/usage");

    // Last month's spend does not count.
    await host.sql(`UPDATE "UsageDay" SET day = date_trunc('month', day) - interval '1 day'`);
    expect(await admin.api.budgets.list.query()).toMatchObject([{ spent: 0, level: "within" }]);
    await admin.api.budgets.set.mutate({ ...budget, amount: 20_000 });
    expect(await askHelper()).toMatchObject({ status: "succeeded" });
    expect(await asker.api.budgets.notices.query()).toMatchObject([
      { isReached: false, text: expect.stringContaining("30% used") },
    ]);
  });

  test("binds only its person or agent, and no admin lifts the operator's quota", async () => {
    const { admin, owner, asker, third, workspace, agentId, askHelper, sentences } = await team(steps());
    const set = (scope, amount: number, subjectId?: string) =>
      admin.api.budgets.set.mutate({ scope, subjectId, unit: "tokens", amount });
    await set("each_person", 1100);
    await Promise.all([askHelper(), askHelper(third)]);
    await expect(askHelper()).rejects.toEqual(refusal("budget_reached", /1,100 tokens for Eli/));
    expect(await sentences("budget.reached")).toHaveLength(2);
    expect(await owner.api.budgets.notices.query()).toEqual([]);
    expect(await asker.api.budgets.notices.query()).toHaveLength(1);
    expect(await admin.api.budgets.notices.query()).toHaveLength(2);

    await set("person", 9000, asker.id);
    expect(await askHelper()).toMatchObject({ status: "succeeded" });
    await expect(askHelper(third)).rejects.toEqual(refusal("budget_reached", /for Sam/));
    const { id: budgetId } = await set("agent", 3300, agentId);
    await expect(askHelper(owner)).rejects.toEqual(refusal("budget_reached", /for @helper/));
    await admin.api.budgets.remove.mutate({ budgetId });
    await expect(set("agent", 1, asker.id)).rejects.toEqual(refusal("not_found"));
    await expect(set("person", 1)).rejects.toEqual(refusal("invalid_input", /must name/));

    await set("workspace", 1e12);
    for (const quotas of [{ monthlyTokens: 3300 }, { monthlyCostCents: 1 }]) {
      await host.sql(`UPDATE "Workspace" SET quotas = $2 WHERE id = $1`, [workspace.id, quotas]);
      await expect(askHelper(owner)).rejects.toEqual(refusal("budget_reached", /quota.*Only the server’s operator/));
    }
    const [quota] = await admin.api.budgets.list.query();
    await expect(admin.api.budgets.remove.mutate({ budgetId: quota.id })).rejects.toEqual(refusal("forbidden"));
  });
});
