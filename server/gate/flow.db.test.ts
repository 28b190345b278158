import { beforeAll, expect, test } from "vitest";
import { gateCast, journalOf } from "../../test/gate-cast";
import { outsideService } from "../../test/outside-tools";
import { refusal, testHost } from "../../test/test-host";

const outside = outsideService();
const host = testHost(outside.tools);
beforeAll(() => void host.allowHosts.push(outside.host));

const query = ["query", { from: "payroll", select: ["name"] }];
const audit = (file: string, deep?: boolean) => ["audit", { file, deep }];
const outcomes = ({ results }) => results.map(({ ok, error }) => ok || error.message);

test("a rule blocks a call by what the run has read, says why, and lets it by once that is declassified", async () => {
  const { attempt, restrict, admin, third } = await gateCast(host);
  await restrict(
    "",
    `source PAY = file "datasets/payroll"
     declassify PAY by exec "read_room"
     rule keep-pay-in: block exec "audit" if PAY because "pay stays inside"
     rule watch: notify read file "datasets/*" because "reads are watched"`,
  );
  const run = await attempt(audit("flow/1"), query, audit("flow/2"), ["read_room", {}], audit("flow/3"));
  expect(outcomes(run)).toEqual([true, true, "The rule keep-pay-in blocks this call: pay stays inside.", true, true]);
  expect(run.results[1].notes).toEqual(["The rule watch notes this call: reads are watched."]);
  expect(outside.receivedAt("/flow").map(({ url }) => url)).toEqual(["/flow/1", "/flow/3"]);
  const matched = (await journalOf(admin, run.runId)).filter(({ type }) => type === "rule.matched");
  expect(matched.map(({ details }) => `${details.rule} ${details.effect}`)).toEqual([
    "watch notify",
    "keep-pay-in block",
  ]);

  // Declassifying took a mark away, and left the label alone.
  expect((await third.api.runs.wait.query({ runId: run.runId })).status).toBe("succeeded");
  await expect(admin.api.runs.wait.query({ runId: run.runId })).rejects.toEqual(refusal("access_denied"));
});

test("a kill ends the run, unless the check that it asks for succeeded and is still fresh", async () => {
  const { attempt, restrict } = await gateCast(host);
  await restrict(
    "",
    `endorse SEEN by exec "query"
     rule fresh: kill exec "audit" "--deep" if not SEEN unless after exec "list_datasets" exits 0 since exec "audit" because "list first"`,
  );
  const fails = ["query", { from: "payroll", select: [{ fn: "sum", field: "bonus" }] }];
  const run = await attempt(
    ["list_datasets", {}],
    audit("kill/1", true),
    fails,
    audit("kill/2", true),
    audit("kill/3"),
  );
  expect(run).toMatchObject({ status: "failed", error: "The rule fresh ends this run: list first." });
  expect((await attempt(query, audit("kill/4", true))).status).toBe("succeeded");
  expect(outside.receivedAt("/kill").map(({ url }) => url)).toEqual(["/kill/1", "/kill/4"]);
});

test("a mark that one run leaves on a room reaches the next run there", async () => {
  const { attempt, restrict } = await gateCast(host);
  await restrict("", `source PAY = file "datasets/**"  rule tainted: block exec "audit" if PAY`);
  expect(outcomes(await attempt(audit("room")))).toEqual([true]);
  expect(outcomes(await attempt(query, ["write_room", { edits: [{ action: "append", markdown: "Hi" }] }]))).toEqual([
    true,
    true,
  ]);
  expect(outcomes(await attempt(audit("room")))).toEqual(["The rule tainted blocks this call."]);
});

test("a rule that is added while a run waits knows what the run did before", async () => {
  const { attempt, restrict, approve, after } = await gateCast(host);
  const stepUp = '@decision("step_up") forbid (principal, action == Action::"audit", resource);';
  await restrict(stepUp);
  const fetching = await attempt(["fetch_page", { url: `${outside.url}/news` }], audit("later"));
  await approve(fetching);
  const auditing = await after(fetching);
  await restrict(stepUp, `source OUTSIDE = endpoint "*"  rule late: block exec "audit" if OUTSIDE`);
  await approve(auditing);
  expect(outcomes(await after(auditing))).toEqual([true, "The rule late blocks this call."]);
  expect(outside.receivedAt("/later")).toEqual([]);
});

test("a blocked connection is never made, and nobody is asked to approve it", async () => {
  const { attempt, restrict } = await gateCast(host);
  await restrict("", `rule only-crm: block connect endpoint "*" unless target "crm.example.com"`);
  const run = await attempt(["fetch_page", { url: `${outside.url}/blocked` }]);
  expect(outcomes(run)).toEqual(["The rule only-crm blocks this call."]);
  expect(outside.receivedAt("/blocked")).toEqual([]);
});
