import { createHash } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { gateCast, journalOf } from "../../test/gate-cast";
import { outsideService } from "../../test/outside-tools";
import { ask } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { digestOf } from "./digest";

const outside = outsideService();
const host = testHost(outside.tools);
beforeAll(() => void host.allowHosts.push(outside.host));

const send = (path: string, text = "Hello") => ["send_message", { url: outside.url + path, to: "ops", text }];
const denied = (message: RegExp) => ({
  ok: false,
  error: expect.objectContaining({ message: expect.stringMatching(message) }),
});
const ALLOW_ALL = "permit (principal, action, resource);";

test("an allowed call is on the record before its effect, with salted digests and no value (P8)", async () => {
  const { admin, attempt, types } = await gateCast(host);
  const where = [{ field: "department", op: "=", value: "Engineering" }];
  const run = await attempt(["query", { from: "payroll", select: ["name"], where }]);
  expect(await types(run)).toEqual([
    "tool.proposed",
    "tool.permitted",
    "tool.dispatched",
    "query.allowed",
    "tool.finished",
  ]);

  const journal = await journalOf(admin, run.runId);
  const [{ salt, arguments: stored }] = await host.sql(`SELECT * FROM "GateCall" WHERE "runId" = $1`, [run.runId]);
  expect(JSON.parse(stored).where).toEqual(where);
  expect(journal.find(({ type }) => type === "tool.finished")).toMatchObject({
    actor: { personId: expect.any(String), runId: run.runId },
    details: {
      ...{ tool: "query", version: 1, agent: "helper", outcome: "done", policyIds: ["allow-reads"], policyVersion: 0 },
      durationMs: expect.any(Number),
      parameters: [
        expect.stringMatching(/^from:/),
        expect.stringMatching(/^select:/),
        `where:${digestOf(salt, "where", where)}`,
      ],
      outputDigest: digestOf(salt, "", run.results[0].output),
    },
  });
  const bare = createHash("sha256").update(JSON.stringify(where)).digest("hex");
  expect(JSON.stringify(journal)).not.toMatch(new RegExp(`Engineering|${salt}|${bare}`));
  const again = await attempt(["query", { from: "payroll", select: ["name"], where }]);
  expect(JSON.stringify(await journalOf(admin, again.runId))).not.toContain(digestOf(salt, "where", where));
});

test("either fence alone refuses, and so does a policy that is empty or cannot be evaluated (P7)", async () => {
  const { admin, attempt, types } = await gateCast(host, { tools: ["audit"] });
  const under = async (cedar: string, call) => {
    await admin.api.policy.save.mutate({ cedar, rules: "" });
    return attempt(call);
  };
  const overflows = "forbid (principal, action, resource) when { 9223372036854775807 + context.weekday > 0 };";
  const audit = ["audit", { file: "fence" }];
  for (const [cedar, call, reason] of [
    [ALLOW_ALL, send("/fence"), /no such tool/],
    [
      `${ALLOW_ALL} @id("no") @reason("Not today.") forbid (principal, action, resource);`,
      audit,
      /policy no denies this call. Not today/,
    ],
    ["", audit, /No policy allows/],
    ['@decision("step_up") forbid (principal, action, resource);', audit, /No policy allows/],
    [ALLOW_ALL + overflows, audit, /could not be evaluated/],
  ] as const) {
    const run = await under(cedar, call);
    expect(run).toMatchObject({ status: "succeeded", results: [denied(reason)] });
    expect(await types(run)).toEqual(["tool.proposed", "tool.denied"]);
  }
  expect(outside.receivedAt("/fence")).toEqual([]);
  expect((await under(ALLOW_ALL, audit)).results).toEqual([{ ok: true, output: { ok: true } }]);
  expect(outside.receivedAt("/fence")).toHaveLength(1);
});

test("the policy sees stored names, parameters and the run so far, and cannot widen a grant", async () => {
  const { attempt, restrict, asker } = await gateCast(host);
  await restrict(`
    @id("no-level") forbid (principal, action, resource == Dataset::"payroll") when { context.fields.contains("level") };
    @id("no-paging") forbid (principal, action == Action::"query", resource) when { context.params.offset > 0 };
    @id("after-names") forbid (principal, action == Action::"search", resource)
      when { principal.email == "${asker.email}" && context.run.fields.contains("payroll.name") && context.run.lastTool == "query" && context.run.tokens > 0 };
    ${ALLOW_ALL}`);
  const { results } = await attempt(
    ["search", { text: "x" }],
    ["query", { from: "PAYROLL", select: ["name"], orderBy: [{ field: "payroll.Ｌevel" }] }],
    ["query", { from: "payroll", select: ["name"], offset: 1 }],
    ["query", { from: "payroll", select: [{ fn: "sum", field: "bonus" }] }],
    ["query", { from: "payroll", select: ["name"] }],
    ["search", { text: "x" }],
  );
  const allowed = expect.objectContaining({ ok: true });
  expect(results).toEqual([
    allowed,
    denied(/no-level/),
    denied(/no-paging/),
    denied(/may not read "bonus"/),
    allowed,
    denied(/after-names/),
  ]);
});

test("a modified call is validated again, and the model and the readers are told of the change", async () => {
  const { attempt, restrict, types, provider } = await gateCast(host);
  await restrict(`
    @id("few") @decision("modify") @cap("limit: 2") forbid (principal, action in Action::"read", resource);
    @id("no-level") @decision("modify") @dropField("Level") forbid (principal, action, resource == Dataset::"payroll");
    @id("no-text") @decision("modify") @dropParameter("text") forbid (principal, action == Action::"search", resource);`);
  const run = await attempt(
    ["query", { from: "payroll", select: ["name"], limit: 1 }],
    ["query", { from: "payroll", select: ["name"], where: [{ field: "level", op: ">", value: 1 }] }],
    ["search", { text: "x" }],
    ["query", { from: "payroll" }],
  );
  const [within, filtered, dropped, all] = run.results;
  expect(within).toEqual({ ok: true, output: expect.objectContaining({ rows: [[expect.any(String)]] }) });
  expect(filtered).toEqual(denied(/no-level leaves out "level", which this call cannot do without/));
  expect(dropped).toEqual(denied(/dropped text.*must have required property 'text'/));
  expect(all.output.columns.map(({ name }) => name)).toEqual(["name", "department"]);
  expect(all.output.rows).toHaveLength(2);
  for (const told of [provider.requests.at(-1), run.answer])
    expect(told).toMatch(/The policy few capped limit at 2.*The policy no-level left out level/s);
  expect((await types(run)).slice(-6, -3)).toEqual(["tool.proposed", "tool.modified", "tool.permitted"]);
});

test("a change to an outside system waits for approval of that call, also across a restart (P9)", async () => {
  const { attempt, approve, after, types, third, admin } = await gateCast(host);
  const run = await attempt(send("/change"), send("/change"));
  expect(run).toMatchObject({
    status: "waiting",
    held: { kind: "approval", reasons: expect.arrayContaining(["It changes an outside system."]) },
  });
  for (const other of [third, admin]) await expect(approve(run, other)).rejects.toEqual(refusal("not_found"));
  await host.stop();
  await host.start();
  expect(outside.receivedAt("/change")).toEqual([]);

  await approve(run);
  const second = await after(run);
  expect(outside.receivedAt("/change")).toEqual([
    { method: "POST", url: "/change", body: '{"to":"ops","text":"Hello"}' },
  ]);
  expect(second).toMatchObject({ status: "waiting", results: [{ ok: true }] });
  await expect(approve(run)).rejects.toEqual(refusal("conflict", /approved already/));
  expect((await types(run)).slice(0, 6)).toEqual([
    ...["tool.proposed", "tool.stepped_up", "call.approved"],
    ...["tool.permitted", "tool.dispatched", "tool.finished"],
  ]);
});

test("a call that is declined, times out, is cancelled or is forbidden meanwhile has no effect", async () => {
  const { attempt, approve, after, asker, restrict } = await gateCast(host);
  const declined = await attempt(send("/never"));
  await asker.api.approvals.decline.mutate({ approvalId: declined.held.id, note: "Wrong team" });
  expect((await after(declined)).results).toEqual([denied(/declined.*Wrong team/)]);

  const cancelled = await attempt(send("/never"));
  await asker.api.runs.cancel.mutate({ runId: cancelled.runId });
  await expect(approve(cancelled)).rejects.toEqual(refusal("conflict", /run has ended/));

  const forbidden = await attempt(send("/never"));
  await restrict('@id("freeze") forbid (principal, action in Action::"change", resource);');
  await approve(forbidden);
  expect((await after(forbidden)).results).toEqual([denied(/freeze/)]);

  await restrict('@decision("step_up") @timeout("1s") forbid (principal, action, resource);');
  const late = await attempt(send("/never"));
  expect((late.held ? await after(late) : late).results).toEqual([denied(/Nobody approved this call in time/)]);
  expect(outside.receivedAt("/never")).toEqual([]);
});

test("an approval does not hold for a call that the policy has modified since", async () => {
  const { attempt, approve, after, restrict } = await gateCast(host);
  const stepUp = '@decision("step_up") forbid (principal, action == Action::"query", resource);';
  await restrict(stepUp);
  const run = await attempt(["query", { from: "payroll" }]);
  await restrict(`${stepUp} @decision("modify") @cap("limit: 1") forbid (principal, action, resource);`);
  await approve(run);
  const again = await after(run);
  expect(again).toMatchObject({ status: "waiting", results: [] });
  await approve(again);
  expect((await after(again)).table.rows).toHaveLength(1);
});

test("each approver that is named must approve, and one who does not cover the run is never asked (P2)", async () => {
  const { attempt, approve, after, restrict, admin } = await gateCast(host);
  await restrict(`
    @decision("step_up") @approver("admin") forbid (principal, action == Action::"audit", resource);
    @decision("step_up") @approver("room-owner") forbid (principal, action == Action::"audit", resource);`);
  const run = await attempt(["audit", { file: "two" }], ["query", { from: "payroll" }], ["audit", { file: "two" }]);
  expect(await approve(run, admin)).toEqual({ status: "open" });
  expect(outside.receivedAt("/two")).toEqual([]);
  expect(await approve(run)).toEqual({ status: "approved" });
  expect((await after(run)).results.at(-1)).toEqual(denied(/no admin is cleared/));
  expect(outside.receivedAt("/two")).toHaveLength(1);
});

test("a high-risk call steps up only after untrusted content, and no policy lets a dataset out (P6)", async () => {
  const { attempt, approve, after, admin } = await gateCast(host);
  const audit = ["audit", { file: "risky" }];
  const run = await attempt(audit, ["fetch_page", { url: `${outside.url}/page` }], audit);
  expect(run.held.reasons).toEqual(["It can send a room's text to an outside system."]);
  await approve(run);
  expect((await after(run)).held.reasons).toEqual([expect.stringContaining("untrusted outside content")]);
  expect(outside.receivedAt("/risky")).toHaveLength(1);

  await admin.api.policy.save.mutate({ cedar: ALLOW_ALL, rules: "" });
  const { results } = await attempt(["query", { from: "payroll" }], send("/out"));
  expect(results.at(-1)).toEqual(denied(/dataset that is not allowed for 127.0.0.1/));
  expect(outside.receivedAt("/out")).toEqual([]);
});

const FROZEN = '@decision("defer") @until("the freeze ends") forbid (principal, action == Action::"audit", resource);';

test("deferred calls survive a restart, and go on in order once their condition is met (P9)", async () => {
  const { attempt, after, restrict, types } = await gateCast(host);
  await restrict(FROZEN);
  const runs = [];
  for (const n of [1, 2, 3, 4]) runs.push(await attempt(["audit", { file: `queue/${n}` }]));
  expect(runs[0]).toMatchObject({
    status: "waiting",
    held: { kind: "deferral", reasons: ["It waits until the freeze ends."] },
  });
  await host.stop();
  await host.start();
  await restrict(`${FROZEN} // Still frozen.`);
  expect(outside.receivedAt("/queue")).toEqual([]);

  await restrict("");
  for (const run of runs) expect((await after(run)).status).toBe("succeeded");
  expect(outside.receivedAt("/queue").map(({ url }) => url)).toEqual(["/queue/1", "/queue/2", "/queue/3", "/queue/4"]);
  expect((await types(runs[0])).slice(0, 4)).toEqual([
    "tool.proposed",
    "tool.deferred",
    "call.released",
    "tool.permitted",
  ]);
});

test("a deferral is denied when its time is up, and a run is deferred only so often", async () => {
  const { attempt, after, restrict } = await gateCast(host);
  await restrict(FROZEN.replace("forbid", '@timeout("1s") forbid'));
  let run = await attempt(...Array(6).fill(["audit", { file: "late" }]));
  while (run.held) run = await after(run);
  expect(run.results).toEqual([
    ...Array(5).fill(denied(/timed out, so it is denied. It waits until the freeze/)),
    denied(/at most 5 times/),
  ]);
  expect(outside.receivedAt("/late")).toEqual([]);
});

test("what a search turns out to find faces the policy too", async () => {
  const { attempt, restrict, asker, provider } = await gateCast(host);
  const { id } = await asker.api.rooms.create.mutate({ title: "Board", markdown: "merger plans", everyone: "viewer" });
  await restrict(`@id("not-the-board") forbid (principal, action, resource == Room::"${id}");`);
  const { results } = await attempt(["read_room", { room: id }], ["search", { text: "merger" }]);
  expect(results).toEqual([denied(/not-the-board/), denied(/withheld.*not-the-board/)]);
  expect(provider.requests.join()).not.toContain("plans");
});

test("the built-in analyst passes the same gate", async () => {
  const { restrict, asker, roomId, approve, after } = await gateCast(host);
  await restrict('@decision("step_up") forbid (principal, action == Action::"query", resource);');
  const run = await ask(asker, roomId, "average level by department");
  expect([run.status, run.table]).toEqual(["waiting", undefined]);
  await approve(run);
  expect((await after(run)).table.rows.length).toBeGreaterThan(1);
});
