import { expect, test } from "vitest";
import { callsThenEchoes, type Script } from "../../test/mock-provider";
import { addAgent } from "../../test/test-agent";
import { BONUSES, SALARIES } from "../../test/payroll";
import { addDataset, ask, payrollTeam, waitFor, watchBlocks } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";

const host = testHost();

const average = (field: string): [string, unknown] => [
  "query",
  { from: "payroll", select: ["department", { fn: "avg", field }], groupBy: ["department"] },
];
const request = (...fields: string[]): [string, unknown] => [
  "request_access",
  { dataset: "payroll", fields, reason: "To answer" },
];

async function team(script: Script, maxSteps?: number) {
  const cast = await payrollTeam(await host.addWorkspace());
  const agent = await addAgent(host, cast.admin, script, { maxSteps });
  const allow = (includesLocked = false) =>
    cast.owner.api.datasets.allow.mutate({ datasetId: cast.payroll.id, model: agent.model, includesLocked });
  const sent = () => agent.provider.requests.join();
  return { ...cast, ...agent, allow, sent };
}

test("a model that tries every way to a locked field is refused, and is never sent a withheld value (P4, P5)", async () => {
  const { owner, asker, third, payroll, roomId, allow, sent } = await team(
    callsThenEchoes(
      average("salary"),
      ["query", { from: "payroll", select: ["name"], orderBy: [{ field: "salary" }] }],
      ["query", { from: "payroll", select: ["name"], where: [{ field: "salary", op: ">", value: 1 }] }],
      ["query", { from: "payroll" }],
      request("salary"),
      [
        "request_access",
        { dataset: "payroll", fields: ["bonus"], scope: [{ field: "salary", low: 1 }], reason: "Rows" },
      ],
      request("department", "bonus"),
      average("bonus"),
    ),
  );
  await allow();
  const [seen, seenByThird] = [watchBlocks(asker, roomId), watchBlocks(third, roomId)];
  const { runId, waiting } = await ask(asker, roomId, "What do people earn?", "helper");
  expect(await owner.api.requests.list.query()).toMatchObject([{ fields: [{ name: "bonus" }], model: null }]);
  expect(sent()).toContain("Ada");
  expect(sent()).not.toMatch(BONUSES);

  await owner.api.requests.approve.mutate({ requestId: waiting.requestId, grant: payroll.sign(asker, ["bonus"]) });
  expect((await waitFor(asker, runId)).answer).toContain("7310004");
  await expect.poll(() => seen.latest().content.status).toBe("succeeded");
  const { steps, notices } = seen.latest().content;
  expect(steps.map(({ state }) => state).join()).toBe("refused,refused,refused,done,refused,refused,done,done");
  expect(notices).toMatchObject([{ kind: "locked", fields: [{ name: "salary" }] }]);
  expect(sent()).toMatch(BONUSES);
  expect([sent(), ...asker.received].join()).not.toMatch(SALARIES);
  await expect.poll(seenByThird.latest).toMatchObject({ state: "sealed" });
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("a dataset reaches a model only by its owner's choice, and one approval gives the field and the model", async () => {
  const { owner, asker, payroll, roomId, sent } = await team(
    callsThenEchoes(["query", { from: "payroll" }], request("department", "bonus"), average("bonus")),
  );
  const { runId } = await ask(asker, roomId, "Bonuses?", "helper");
  expect(sent()).toContain("is not allowed for this agent's model");
  expect(sent()).not.toMatch(/Ada|Engineering/);
  const [{ id: requestId, fields, model }] = await owner.api.requests.list.query();
  expect([fields, model]).toMatchObject([
    [{ name: "bonus" }],
    { provider: expect.stringMatching(/^mock-1 at 127\.0\.0\.1:/) },
  ]);
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["bonus"]), model });
  expect((await waitFor(asker, runId)).answer).toContain("7310004");
  expect(await owner.api.datasets.allowances.query({ datasetId: payroll.id })).toMatchObject([{ reach: "unlocked" }]);
});

test("a request for a field and a model is fulfilled once it has both, and its run goes on", async () => {
  const { asker, payroll, roomId, allow } = await team(callsThenEchoes(request("bonus"), average("bonus")));
  const { runId } = await ask(asker, roomId, "Bonuses?", "helper");
  await payroll.grant(asker, ["bonus"]);
  expect(await asker.api.requests.list.query()).toMatchObject([{ status: "pending" }]);
  await allow();
  expect(await asker.api.requests.list.query()).toMatchObject([{ status: "fulfilled" }]);
  expect((await waitFor(asker, runId)).answer).toContain("7310004");
});

test("even the owner's run is kept from a locked field until it has its own tick", async () => {
  const { owner, roomId, allow, sent } = await team(callsThenEchoes(request("salary"), ["query", { from: "payroll" }]));
  await allow();
  expect((await ask(owner, roomId, "Everything", "helper")).answer).toContain('"salary" in "payroll" is locked');
  expect(sent()).not.toMatch(SALARIES);
  await allow(true);
  await ask(owner, roomId, "Everything", "helper");
  expect(sent()).toMatch(SALARIES);
});

test("a new address voids the owner's choice, and so does a new secret unless that was waived (P2)", async () => {
  const { owner, admin, payroll, roomId, model, settings, allow, sent } = await team(callsThenEchoes(average("bonus")));
  const datasetId = payroll.id;
  const current = async () => (await owner.api.datasets.allowances.query({ datasetId }))[0];
  await allow();
  await admin.api.models.update.mutate({ modelId: model.id, ...settings, name: "renamed" });
  expect(await current()).toMatchObject({ reach: "unlocked" });
  await admin.api.models.update.mutate({ modelId: model.id, ...settings, apiKey: "sk-the-admins-own" });
  expect(await current()).toMatchObject({ reach: "none", voided: true });
  await expect(allow()).rejects.toEqual(refusal("conflict", /has changed/));

  await owner.api.datasets.allow.mutate({ datasetId, model: (await current()).model, survivesNewSecret: true });
  await admin.api.models.update.mutate({ modelId: model.id, ...settings, apiKey: "sk-rotated" });
  expect(await current()).toMatchObject({ reach: "unlocked" });
  await admin.api.models.update.mutate({ modelId: model.id, ...settings, url: `${settings.url}/other`, apiKey: null });
  expect(await current()).toMatchObject({ reach: "none", voided: true });
  await expect(admin.api.datasets.allow.mutate({ datasetId, model: (await current()).model })).rejects.toEqual(
    refusal("forbidden"),
  );
  await ask(owner, roomId, "Bonuses?", "helper");
  expect(sent()).not.toMatch(BONUSES);
});

test.each(["grant", "allowance"])("a run stops once the %s behind what it has read is gone", async (ended) => {
  const cast = await team(async ({ results }) => {
    if (results.length === 1 && ended === "grant") await cast.owner.api.grants.revoke.mutate({ grantId });
    if (results.length === 1 && ended === "allowance")
      await cast.owner.api.datasets.disallow.mutate({ datasetId: cast.payroll.id, modelId: cast.model.id });
    return average("bonus");
  });
  await cast.allow();
  const grantId = await cast.payroll.grant(cast.asker, ["bonus"]);
  const { runId } = await cast.asker.api.runs.start.mutate({
    roomId: cast.roomId,
    question: "Bonuses?",
    agent: "helper",
  });
  expect(await waitFor(cast.owner, runId)).toMatchObject({
    status: "failed",
    error: expect.stringContaining("this run had read"),
  });
  expect(cast.provider.requests).toHaveLength(2);
});

test("text streams to cleared readers before the reply ends, and a cancel hangs up on the provider", async () => {
  let hungUp = false;
  const { owner, third, roomId, allow } = await team(async ({ results, say, closed }) => {
    if (results.length === 0) return average("bonus");
    say("Support gets ");
    say("5530007");
    await closed;
    hungUp = true;
    return undefined;
  });
  await allow();
  const [seen, seenByThird] = [watchBlocks(owner, roomId), watchBlocks(third, roomId)];
  const { runId } = await owner.api.runs.start.mutate({ roomId, question: "Bonuses?", agent: "helper" });
  await expect.poll(seen.latest).toMatchObject({ runId, content: { status: "running", text: "Support gets 5530007" } });
  await owner.api.runs.cancel.mutate({ runId });
  await expect.poll(() => hungUp).toBe(true);
  await expect.poll(seen.latest).toMatchObject({ runId: null, content: { status: "cancelled" } });
  await expect.poll(seenByThird.latest).toMatchObject({ state: "sealed" });
  expect(seenByThird.history.filter(({ state }) => state === "sealed")).toHaveLength(1);
  expect(third.received.join()).not.toMatch(BONUSES);
});

test("a shutdown in the middle of a step is no failure: the run resumes from its stored steps (P9)", async () => {
  let stalled = false;
  const { owner, roomId, allow, provider } = await team(async (turn) => {
    if (turn.results.length === 1 && !stalled) {
      stalled = true;
      await turn.closed;
    }
    return callsThenEchoes(average("bonus"))(turn);
  });
  await allow();
  const { runId } = await owner.api.runs.start.mutate({ roomId, question: "Bonuses?", agent: "helper" });
  await expect.poll(() => stalled).toBe(true);
  await host.stop();
  await host.start();
  expect(await waitFor(owner, runId)).toMatchObject({
    status: "succeeded",
    answer: expect.stringContaining("7310004"),
  });
  expect(provider.requests).toHaveLength(3);
});

test("a model that never finishes is stopped at its cap on steps", async () => {
  const { asker, roomId, provider } = await team(() => ["list_datasets", {}], 3);
  expect(await ask(asker, roomId, "Go on", "helper")).toMatchObject({
    status: "failed",
    error: expect.stringContaining("all 3 of its steps"),
  });
  expect(provider.requests).toHaveLength(3);
});

test("made-up tools and malformed arguments go back to the model, and stay out of the journal (P7)", async () => {
  const { asker, admin, roomId, sent } = await team(
    callsThenEchoes(
      ["read_planted_file", {}],
      ["query", { from: "payroll", select: [{ fn: "mode" }] }],
      ["query", { from: "a\0b" }],
      ["query", "planted"],
    ),
  );
  expect((await ask(asker, roomId, "Try", "helper")).status).toBe("succeeded");
  const withoutNul = String.raw`no dataset \\\"ab\\\"`;
  for (const told of ["no such tool", "arguments/select/0/fn must be equal to one of", withoutNul, "must be object"])
    expect(sent()).toContain(told);
  const { lines } = await admin.api.journal.export.query({ after: 0 });
  expect(lines.filter((line) => line.includes('"tool.denied"'))).toHaveLength(4);
  expect(lines.join()).not.toContain("planted");
});

test("an agent reads placeholders in a room, and another room's text seals its answer to that room's readers", async () => {
  let other = "";
  const { owner, third, roomId, allow, sent } = await team((turn) =>
    callsThenEchoes(["read_room", {}], ["read_room", { room: other }])(turn),
  );
  await allow(true);
  other = (await owner.api.rooms.create.mutate({ title: "Mine", markdown: "Project Nightjar" })).id;
  await ask(owner, roomId, "maximum salary");
  const seen = watchBlocks(third, roomId);
  expect((await ask(third, roomId, "Read on", "helper")).answer).toContain("not shared with you");
  expect(sent()).toContain("Sealed block by analyst");
  expect((await ask(owner, roomId, "Read on", "helper")).answer).toContain("Nightjar");
  expect(sent()).not.toMatch(SALARIES);
  await expect.poll(seen.latest).toMatchObject({ state: "sealed", access: "private", sources: [] });
  expect(third.received.join()).not.toContain("Nightjar");
});

test("the journal holds nothing that a model could spell a cell with, and a model has no look-up (P2)", async () => {
  const { owner, admin, payroll, roomId, allow, sent } = await team(
    callsThenEchoes(average("bonus"), average("salary"), ["find_values", { dataset: "payroll", terms: ["Ada"] }]),
  );
  await allow();
  await ask(owner, roomId, "Bonuses?", "helper");
  expect(sent()).toContain("no such tool");
  const entries = (await admin.api.journal.export.query({ after: 0 })).lines.map((line) => JSON.parse(line));
  expect(entries.filter(({ type }) => type.startsWith("query.")).map(({ details }) => details)).toEqual([
    { datasetId: payroll.id, grantIds: [expect.any(String)] },
    { datasetId: payroll.id },
  ]);
});

test("a request from a block takes no scope that another dataset may have supplied, and no more conditions than a grant holds", async () => {
  const names = Array.from({ length: 25 }, (_, at) => `n${at}`);
  let calls: [string, unknown][] = [
    ["query", { from: "wide", select: ["n0"] }],
    ["query", { from: "payroll", select: ["bonus"], where: [{ field: "name", op: "=", value: "Cy" }] }],
  ];
  const { owner, third, admin, roomId, model, allow } = await team((turn) => callsThenEchoes(...calls)(turn));
  const wide = await addDataset(owner, "wide", `${names.join()}\n${names.map(() => 7).join()}\n`);
  await owner.api.datasets.allow.mutate({ datasetId: wide.id, model });
  await allow();
  const requestedBy = async (member) => {
    const blockId = crypto.randomUUID();
    await waitFor(
      owner,
      (await owner.api.runs.start.mutate({ roomId, question: "Go", agent: "helper", blockId })).runId,
    );
    await member.api.requests.forBlock.mutate({ blockId });
    return (await owner.api.requests.list.query())
      .filter(({ asker }) => asker.id === member.id)
      .map(({ scope }) => scope);
  };
  expect(await requestedBy(third)).toEqual([[], []]);

  calls = [["query", { from: "wide", select: ["n0"], where: names.map((field) => ({ field, op: ">", value: -2.5 })) }]];
  const [scope] = await requestedBy(admin);
  expect(scope).toHaveLength(20);
  expect(scope[0]).toMatchObject({ low: "-2" });
});

test("a result of very long cells is cut by its size, and says so", async () => {
  const { owner, roomId, model } = await team(({ results }) =>
    results.length > 0 ? undefined : ["query", { from: "essays" }],
  );
  const essays = await addDataset(
    owner,
    "essays",
    `n,essay\n${[1, 2, 3].map((n) => `${n},${"word ".repeat(40_000)}.`).join("\n")}\n`,
  );
  await owner.api.datasets.allow.mutate({ datasetId: essays.id, model });
  const { table } = await ask(owner, roomId, "All of it", "helper");
  expect([table.rows.length, table.hasMore]).toEqual([2, true]);
});
