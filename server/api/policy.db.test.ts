import { readFile } from "node:fs/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { examples } from "../../lib/policy/examples";
import { callsThenEchoes } from "../../test/mock-provider";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam } from "../../test/test-data";
import { refusal, testHost } from "../../test/test-host";
import { DEFAULT_POLICY } from "../gate/policy/default-policy";

const host = testHost();
const plus = (cedar: string, rules = "") => ({ cedar: `${DEFAULT_POLICY}\n${cedar}`, rules });
const ON_QUERY = 'forbid (principal, action == Action::"query", resource)';
const NO_PROBLEMS = { errors: [], warnings: [] };
type Team = Awaited<ReturnType<typeof payrollTeam>>;

describe("versions, checks and marks", () => {
  let team: Team;
  beforeAll(async () => {
    team = await payrollTeam(await host.addWorkspace());
  });

  test("the default policy, every example and every sample in the manual is valid", async () => {
    const manual = await readFile("docs/policy.md", "utf8");
    const samples = [...manual.matchAll(/```cedar\n([^]*?)```/g)].map(([, text]) => text);
    expect(samples).not.toEqual([]);
    const all = (part: "cedar" | "rules") => examples[part].map(({ text }) => text).join("\n");
    for (const texts of [plus(all("cedar"), all("rules")), ...samples.map((text) => plus(text))])
      expect(await team.admin.api.policy.check.query(texts)).toEqual({ cedar: NO_PROBLEMS, rules: NO_PROBLEMS });
  });

  test("both texts are checked at once, and neither is saved or tried with an error", async () => {
    const { policy } = team.admin.api;
    const texts = { cedar: "\npermit (principal, action, resource) when { context.huor };", rules: "rule a:\n  stop" };
    expect(await policy.check.query(texts)).toMatchObject({
      cedar: { errors: [{ line: 2, column: 45 }] },
      rules: { errors: [{ line: 2, column: 3, message: expect.stringMatching(/^Expected .*stop/) }] },
    });
    await expect(policy.save.mutate(texts)).rejects.toEqual(refusal("invalid_input", /Line 2, column 45/));
    await expect(policy.dryRun.query(plus("", texts.rules))).rejects.toEqual(refusal("invalid_input", /line 2/));
    expect(await policy.current.query()).toMatchObject({ version: 0, author: null, cedar: DEFAULT_POLICY });
  });

  test("versions are paged down to the default, and a save that missed one is refused", async () => {
    const { policy } = team.admin.api;
    for (let at = 0; at < 26; at++)
      await policy.save.mutate({ cedar: "", rules: `# ${at + 1}`, note: `n${at + 1}`, basedOn: at });
    await expect(policy.save.mutate({ ...plus(""), basedOn: 25 })).rejects.toEqual(refusal("conflict"));
    const first = await policy.versions.query();
    const second = await policy.versions.query({ cursor: first.next });
    const all = [...first.versions, ...second.versions];
    expect(all.map(({ version }) => version)).toEqual(Array.from({ length: 27 }, (_, at) => 26 - at));
    expect([first.next, second.next]).toEqual([2, null]);
    expect(await policy.current.query()).toEqual({ ...all[0], author: "Root", note: "n26", cedar: "", rules: "# 26" });
    expect(await policy.version.query({ version: 3 })).toMatchObject({ rules: "# 3" });
    expect(await policy.version.query({ version: 0 })).toMatchObject({ cedar: DEFAULT_POLICY });
    await expect(policy.version.query({ version: 27 })).rejects.toEqual(refusal("not_found"));
  });

  test("a contract says which parameters the policy sees", async () => {
    const { tools, schema } = await team.admin.api.policy.tools.query();
    expect(tools.find(({ name }) => name === "query")?.parameters).toEqual(
      expect.arrayContaining([
        { name: "from", type: "name", optional: false, sensitive: false, seenByPolicy: true },
        { name: "where", type: "structure", optional: true, sensitive: true, seenByPolicy: false },
      ]),
    );
    expect(schema).toContain('action "query" in "read"');
  });

  test("marks are paged, name only rooms that the admin can open, and are cleared on the record", async () => {
    const { admin, owner, roomId } = team;
    const hidden = await owner.api.rooms.create.mutate({ title: "Planted layoffs" });
    const hosts = Array.from({ length: 100 }, (_, at) => `host${at}.example`);
    await host.sql(`INSERT INTO "FlowMark" ("workspaceId", target, mark) SELECT $1, unnest($2::text[]), 'PAY'`, [
      admin.workspaceId,
      [...hosts, `rooms/${roomId}`, `rooms/${hidden.id}`],
    ]);
    const { next } = await admin.api.policy.marks.query();
    const rest = await admin.api.policy.marks.query({ cursor: next });
    expect(rest.marks.map(({ roomTitle }) => roomTitle).sort()).toEqual(["Planning", null]);
    expect(rest.next).toBeNull();

    const place = { target: `rooms/${hidden.id}`, mark: "PAY" };
    await expect(owner.api.policy.clearMark.mutate(place)).rejects.toEqual(refusal("forbidden"));
    await admin.api.policy.clearMark.mutate(place);
    await expect(admin.api.policy.clearMark.mutate(place)).rejects.toEqual(refusal("not_found"));
    expect((await admin.api.policy.marks.query({ cursor: next })).marks).toMatchObject([{ roomId }]);
    const { entries } = await admin.api.journal.list.query({ type: "policy.mark_cleared" });
    expect(entries).toMatchObject([{ sentence: expect.stringMatching(/^Root cleared the mark PAY from a room/) }]);
    expect(admin.received.join()).not.toContain("Planted");
  });
});

describe("a dry run", () => {
  /** A team whose agent makes these calls, and whose admin reads only the public fields. */
  async function teamThatCalls(...runs: [string, unknown][][]) {
    const team = await payrollTeam(await host.addWorkspace());
    let calls = runs[0];
    const { model } = await addAgent(host, team.admin, (turn) => callsThenEchoes(...calls)(turn));
    await team.owner.api.datasets.allow.mutate({ datasetId: team.payroll.id, model, includesLocked: false });
    await team.payroll.grant(team.admin, ["name", "department", "level"]);
    const run = (at: number) => {
      calls = runs[at];
      return ask(team.owner, team.roomId, "Go", "helper");
    };
    const dryRun = (cedar: string, rules?: string) => team.admin.api.policy.dryRun.query(plus(cedar, rules));
    const changes = async (cedar: string, rules?: string) => (await dryRun(cedar, rules)).changes;
    return { ...team, run, dryRun, changes };
  }
  const names: [string, unknown] = ["query", { from: "payroll", select: ["name", "level"], limit: 4 }];

  test("shows each kind of change, and none for a policy that does the same", async () => {
    const { run, dryRun, changes, admin } = await teamThatCalls([
      ["no_such_tool", {}],
      ["query", {}],
      names,
      ["read_room", {}],
    ]);
    const { runId } = await run(0);
    expect(await dryRun("")).toMatchObject({ compared: 2, beforePolicy: 2, skipped: 0, unreached: 0, changes: [] });
    expect(await changes(`@id("no") @reason("Not now.") ${ON_QUERY};`)).toEqual([
      {
        ...{ runId, step: expect.any(Number), person: "Fiona", agent: "helper", at: expect.any(String) },
        summary: expect.stringContaining("payroll"),
        before: { decision: "allow", terms: [], by: [{ kind: "policy", id: "allow-reads" }] },
        after: { decision: "deny", terms: [], by: [{ kind: "policy", id: "no", reason: "Not now." }] },
      },
    ]);

    const cap = (most: number) => `@decision("modify") @cap("limit: ${most}") ${ON_QUERY};`;
    const marked = 'source PAY = file "datasets/payroll"\nrule r:';
    const cases: [string, string, ...[string, ...string[]][]][] = [
      [cap(4), ""],
      [cap(2), "", ["modify", "limit capped at 2"]],
      [`${cap(2)} ${ON_QUERY} when { context.params.limit == 2 };`, "", ["deny"]],
      [`@decision("modify") @dropField("LEVEL") ${ON_QUERY};`, "", ["modify", "level left out"]],
      [`@decision("modify") @dropParameter("from") ${ON_QUERY};`, "", ["deny"]],
      [`@decision("step_up") @approver("admin") ${ON_QUERY};`, "", ["step_up", "by an admin"]],
      [
        `@decision("defer") @until("dawn") ${ON_QUERY} when { context.waitedSeconds == 0 };`,
        "",
        ["defer", "until dawn"],
      ],
      [`@decision("step_up") ${ON_QUERY} when { context.drift > 1 };`, ""],
      ["", `${marked} kill exec "read_room" if PAY`, ["kill"]],
      ["", `${marked} block exec "query" if PAY`],
      ["", `${marked} notify read file "datasets/*" if PAY`, ["allow", "noted by r"]],
      ["", 'source ROOM = file "rooms/*"\nrule r: block exec "query" if ROOM', ["deny"]],
      ["", 'rule r: block exec "read_room" unless after exec "query" exits 0'],
    ];
    for (const [cedar, rules, ...expected] of cases) {
      const found = (await changes(cedar, rules)).map(({ after }) => [after.decision, ...after.terms]);
      expect(found, cedar + rules).toEqual(expected);
    }

    // A modified call is judged as the model proposed it.
    await admin.api.policy.save.mutate(plus(cap(2)));
    await run(0);
    expect(await changes(`${cap(3)} ${cap(2)}`)).toEqual([]);
    const lifted = { before: { decision: "modify" }, after: { decision: "allow" } };
    expect(await changes("")).toMatchObject([lifted, lifted]);

    await host.sql(`UPDATE "GateCall" SET "createdAt" = now() - interval '31 days' WHERE "runId" = $1`, [runId]);
    expect(await dryRun("")).toMatchObject({ compared: 2, changes: [lifted] });
  });

  test("sees no change in a call that waits, or that timed out", async () => {
    const { run, dryRun, admin, owner } = await teamThatCalls([names]);
    const held = `@decision("step_up") @timeout("1s") ${ON_QUERY};`;
    await admin.api.policy.save.mutate(plus(held));
    const { runId } = await run(0);
    const expectAlike = async () => {
      expect(await dryRun(held)).toMatchObject({ compared: 1, changes: [] });
      const { changes } = await dryRun(
        held,
        'source ROOM = file "rooms/*"\nrule r: block read file "datasets/*" if ROOM',
      );
      expect(changes).toMatchObject([{ before: { decision: "step_up" }, after: { decision: "deny" } }]);
    };
    await expectAlike();
    await expect
      .poll(async () => (await owner.api.runs.wait.query({ runId })).answer, { timeout: 20_000 })
      .toMatch(/Nobody approved/);
    await expectAlike();
  });

  test("only counts the calls of a run that the admin does not cover, whatever the draft asks of them (P2)", async () => {
    const planted: [string, unknown] = ["query", { from: "payroll", select: ["bonus"], offset: 7_310_002 }];
    const { run, dryRun, admin, payroll } = await teamThatCalls([names], [names, planted]);
    await run(0);
    const { runId } = await run(1);
    const guess = (offset: number) =>
      dryRun(`${ON_QUERY} when { context.params.offset == ${offset} };`, `rule r: kill exec "query" "${offset}"`);

    const right = await guess(7_310_002);
    expect(right).toMatchObject({ compared: 1, skipped: 2, changes: [] });
    expect(await guess(1234)).toEqual(right);
    expect((await dryRun(`${ON_QUERY};`)).changes).toHaveLength(1);
    expect(admin.received.join()).not.toMatch(new RegExp(`7310002|${runId}`));

    await payroll.grant(admin, ["bonus"]);
    expect(await guess(7_310_002)).toMatchObject({ compared: 3, skipped: 0, changes: [{ runId }] });
  });

  test("skips a room that the admin cannot open, and judges a search by the rooms that it found", async () => {
    const { run, dryRun, owner } = await teamThatCalls([["search", { text: "Zeppelin" }]]);
    const found = await owner.api.rooms.create.mutate({ title: "Zeppelin", everyone: "viewer" });
    await expect
      .poll(() => owner.api.search.find.query({ text: "Zeppelin" }).then(JSON.stringify), { timeout: 10_000 })
      .toContain(found.id);
    await run(0);
    await ask(owner, (await owner.api.rooms.create.mutate({ title: "Mine" })).id, "Go", "helper");
    expect(await dryRun(`forbid (principal, action, resource == Room::"${found.id}");`)).toMatchObject({
      skipped: 1,
      changes: [{ after: { decision: "deny" } }],
    });
  });
});
