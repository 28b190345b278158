import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { callsThenEchoes } from "../../test/mock-provider";
import { outsideService } from "../../test/outside-tools";
import { BONUSES } from "../../test/payroll";
import { smtpListener } from "../../test/smtp-listener";
import { addAgent } from "../../test/test-agent";
import { ask, payrollTeam, waitFor } from "../../test/test-data";
import { refusal, testHost, type TestMember } from "../../test/test-host";
import { parameterDigests } from "../gate/digest";
import { readConfig } from "../platform/config";

const smtp = await smtpListener();
afterAll(() => smtp.close());
const outside = outsideService();
const host = testHost(outside.tools);
host.mail = readConfig(smtp.env).mail;

let team: Awaited<ReturnType<typeof payrollTeam>>;
beforeAll(async () => {
  team = await payrollTeam(await host.addWorkspace());
});

const onQuery = (annotations: string, when = "true") =>
  `${annotations} forbid (principal, action == Action::"query", resource) when { ${when} };`;
const setPolicy = (cedar: string, { admin } = team) =>
  admin.api.policy.save.mutate({ cedar: `@id("all") permit (principal, action, resource);\n${cedar}`, rules: "" });

function watchRun({ api }: TestMember, runId: string) {
  const seen = [];
  api.runs.watch.subscribe(
    { runId },
    { onData: (record) => seen.push(record), onError: ({ data }) => seen.push(data.code) },
  );
  return seen;
}

test("an approver sees the exact call, its context and who else must approve, and is mailed only a link", async () => {
  const { admin, asker, third, roomId } = team;
  host.allowHosts.push(outside.host);
  const message = { url: `${outside.url}/send`, to: "p\u0430ypal", text: "Pay\u202E planted\u200B now" };
  const script = callsThenEchoes(["fetch_page", { url: `${outside.url}/page` }], ["send_message", message]);
  await addAgent(host, admin, script, { tools: ["fetch_page", "send_message"] });
  await setPolicy(`@decision("step_up") @approver("admin") @reason("Admins check mail.")
    forbid (principal, action == Action::"send_message", resource);`);
  const { runId, held: first } = await ask(third, roomId, "Tell them", "helper");
  await asker.api.approvals.approve.mutate({ approvalId: first.id });
  const { held } = await waitFor(third, runId);

  expect(await admin.api.approvals.count.query()).toBe(1);
  const [approval, ...others] = await admin.api.approvals.list.query();
  expect(others).toEqual([]);
  expect(approval).toMatchObject({ id: held.id, needsMe: true, agent: "helper", asker: { name: "Sam" } });
  expect(approval.content.wait.needs).toMatchObject([{ as: "admin" }, { as: "room-owner", people: [{ name: "Eli" }] }]);
  expect(approval.content.call).toMatchObject({
    question: "Tell them",
    risk: "medium",
    parameters: [
      { name: "url", mixedScripts: false },
      { name: "to", mixedScripts: true },
      { name: "text", value: "Pay planted now" },
    ],
    invocation: { method: "POST", url: message.url },
    earlier: [{ state: "done" }],
    read: { untrusted: true, rooms: [{ title: "Planning" }] },
  });
  expect(await third.api.approvals.list.query()).toEqual([]);

  await expect.poll(() => smtp.received.flatMap(({ to }) => to)).toContain(admin.email);
  expect(smtp.received.at(-1).body).toContain("/inbox");
  expect(JSON.stringify(smtp.received)).not.toMatch(/planted|Tell them|Planning|send_message/);

  await admin.api.approvals.approve.mutate({ approvalId: held.id });
  expect(await admin.api.approvals.count.query()).toBe(0);
  expect((await waitFor(third, runId)).held.awaited).toEqual([[{ id: asker.id, name: "Eli" }]]);
  await asker.api.approvals.decline.mutate({ approvalId: held.id, note: "No" });
  expect(await admin.api.approvals.list.query()).toMatchObject([
    { status: "declined", content: { call: null, wait: { note: "No", decidedBy: { name: "Eli" } } } },
  ]);
});

test("a run's record and its held call reach only those who cover its label, as of now (P2, P6)", async () => {
  const cast = await payrollTeam(await host.addWorkspace());
  const { owner, asker: approver, third, admin, payroll, roomId } = cast;
  const planted = { from: "payroll", select: ["name"], where: [{ field: "bonus", op: "=", value: 7310002 }] };
  const script = callsThenEchoes(["query", { from: "payroll", select: ["bonus"] }], ["query", planted]);
  await owner.api.datasets.allow.mutate({ datasetId: payroll.id, model: (await addAgent(host, admin, script)).model });
  await payroll.grant(approver, ["bonus"]);
  await setPolicy(onQuery('@id("second") @decision("step_up") @approver("room-owner")', "context.run.calls > 0"), cast);
  const { runId } = await ask(owner, roomId, "Who got the most?", "helper");
  expect(JSON.stringify(await approver.api.approvals.list.query())).toMatch(BONUSES);

  const [byOwner, byApprover, byAdmin] = [owner, approver, admin].map((member) => watchRun(member, runId));
  await expect.poll(() => JSON.stringify(byApprover)).toMatch(BONUSES);
  await expect.poll(() => byAdmin.at(-1)).toMatchObject({ status: null, content: null, person: { name: "Fiona" } });
  await expect(third.api.runs.get.query({ runId })).rejects.toEqual(refusal("not_found"));
  const byThird = watchRun(third, runId);

  const held = await host.sql(`SELECT id FROM "Grant" WHERE "holderId" = $1`, [approver.id]);
  for (const { id } of held) await owner.api.grants.revoke.mutate({ grantId: id });
  await expect.poll(() => byApprover.at(-1)).toBe("not_found");
  approver.received.length = 0;
  expect(await approver.api.approvals.list.query()).toMatchObject([{ status: "open", needsMe: false, content: null }]);
  expect(await approver.api.approvals.count.query()).toBe(0);

  await payroll.grant(approver, ["bonus"]);
  const sealedTraffic = approver.received.join();
  await approver.api.approvals.approve.mutate({ approvalId: (await waitFor(owner, runId)).held.id });
  await expect.poll(() => byOwner.at(-1)?.status, { timeout: 10_000 }).toBe("succeeded");
  await expect.poll(() => byAdmin.at(-1).status).toBe("succeeded");
  expect(await admin.api.runs.get.query({ runId })).toMatchObject({
    calls: [
      { tool: "query", decision: "allow", content: null },
      { tool: "query", decision: "step_up", state: "done", content: null },
    ],
  });
  // The run has read names since, which its approver may not.
  expect(await approver.api.approvals.list.query()).toMatchObject([{ status: "approved", content: { runId: null } }]);

  const { exact, waits } = byOwner.at(-1).calls[1].content;
  expect(waits).toMatchObject([{ status: "approved", needs: [{ approvedBy: { name: "Eli" } }] }]);
  const journal = JSON.stringify(await admin.api.journal.export.query({ after: 0 }));
  const digests = parameterDigests(exact.salt, JSON.parse(exact.arguments));
  expect(digests).toHaveLength(3);
  for (const digest of digests) expect(journal).toContain(digest);
  expect(byThird).toEqual(["not_found"]);
  const secret = new RegExp(`${BONUSES.source}|${exact.salt}|Who got`);
  expect(JSON.stringify([sealedTraffic, admin.received, third.received, byAdmin])).not.toMatch(secret);
});

describe("the analyst, under a policy", () => {
  const modify = (how: string) => onQuery(`@id("bend") @decision("modify") ${how}`);

  test.each([
    [
      "a dropped filter",
      modify('@dropParameter("where")'),
      "total bonus in Sales",
      /policy changed my query.*dropped where/s,
    ],
    [
      "a dropped column",
      modify('@dropField("bonus")'),
      "show name and bonus where level is 5",
      /changed my query.*left out bonus/s,
    ],
    ["a cap of no rows", modify('@cap("limit: 0")'), "total bonus", /policy changed my query/],
    [
      "a cap that hides a tie",
      modify('@cap("limit: 1")'),
      "which department has the most employees",
      /could not check for a tie/,
    ],
    ["a denial", onQuery('@reason("Not on Sundays.")'), "total bonus", /no figure.*Not on Sundays/],
    [
      "a denial after a first query",
      onQuery("", "context.run.sameCalls > 0"),
      "which department has the highest total bonus",
      /table is from an earlier step/,
    ],
  ])("states no figure after %s", async (_name, cedar, question, words) => {
    await setPolicy(cedar);
    const { status, answer } = await ask(team.owner, team.roomId, question);
    expect({ status, answer }).toEqual({ status: "succeeded", answer: expect.stringMatching(words) });
    expect(answer).not.toMatch(/The answer is|No rows match/);
  });

  test("answers under a cap that keeps nothing back", async () => {
    await setPolicy(modify('@cap("limit: 10")'));
    expect((await ask(team.owner, team.roomId, "total level")).answer).toContain("The answer is **15**");
  });

  test("passes on the whole of an approver's note", async () => {
    const { owner, roomId } = team;
    await setPolicy(onQuery('@decision("step_up")'));
    const { runId, held } = await ask(owner, roomId, "total bonus");
    await owner.api.approvals.decline.mutate({ approvalId: held.id, note: `${"Not now. ".repeat(40)}Ask *Eli*.` });
    expect((await waitFor(owner, runId)).answer).toMatch(/no figure. This call was declined.*Ask \\\*Eli\\\*/);
  });
});
