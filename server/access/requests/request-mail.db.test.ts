import { afterAll, beforeEach, expect, test } from "vitest";
import { SAMPLE_DOMAIN } from "../../../lib/sample-people";
import { smtpListener } from "../../../test/smtp-listener";
import { ask, payrollTeam } from "../../../test/test-data";
import { testHost } from "../../../test/test-host";
import { readConfig } from "../../platform/config";
import { chooseMail } from "../../workspaces/mail-choice";

const smtp = await smtpListener();
afterAll(() => smtp.close());
beforeEach(() => void smtp.received.splice(0));
const host = testHost();
host.mail = readConfig(smtp.env).mail;

const mailJobs = () => host.sql("SELECT last_error FROM graphile_worker.jobs WHERE task_identifier = 'request.mail'");

/** What has arrived since the last call, once nothing is left to send. */
async function delivered() {
  await expect.poll(mailJobs).toEqual([]);
  return smtp.received.splice(0);
}

async function team() {
  const workspace = await host.addWorkspace();
  const cast = await payrollTeam(workspace);
  const { asker, payroll } = cast;
  const request = async (more = {}) =>
    (await asker.api.requests.create.mutate({ datasetId: payroll.id, fieldIds: [payroll.idOf("bonus")], ...more })).id;
  return { ...cast, workspace, request };
}

test("the owner is told of a request and the asker of its decision, by a link and no content (P6)", async () => {
  const { owner, asker, roomId, workspace } = await team();
  const { waiting } = await ask(asker, roomId, "total bonus in Sales");
  const content = /total|bonus|Sales|Planning|Too early/;
  const asked = await delivered();
  expect(asked).toMatchObject([
    { to: [owner.email], body: expect.stringContaining(`${host.url}/w/${workspace.slug}/inbox`) },
  ]);
  expect(asked[0].headers).toMatch(/^Subject: Eli asks for access to payroll\r?$/m);
  expect(asked[0].headers).toMatch(/^From: Acme Carrel <carrel@acme.example>\r?$/m);

  await owner.api.requests.deny.mutate({ requestId: waiting.requestId, note: "Too early" });
  const denied = await delivered();
  expect(denied).toMatchObject([{ to: [asker.email], headers: expect.stringContaining("payroll was denied") }]);
  expect(JSON.stringify([asked, denied])).not.toMatch(content);
});

test("joined requests make one mail each way, and a draft or a withdrawal makes none", async () => {
  const { owner, asker, third, payroll, request } = await team();
  const { id: roomId } = await third.api.rooms.create.mutate({ title: "Mine" });
  const { waiting } = await ask(third, roomId, "total bonus");
  await third.api.requests.withdraw.mutate({ requestId: waiting.requestId });
  const requestId = await request();
  await request();
  await request({ scope: payroll.scopeOf({ department: ["Sales"] }) });
  expect(await delivered()).toMatchObject([{ to: [owner.email] }]);
  await owner.api.requests.approve.mutate({ requestId, grant: payroll.sign(asker, ["bonus"]) });
  expect(await delivered()).toMatchObject([{ to: [asker.email], headers: expect.stringContaining("was approved") }]);
});

test("names stay text in headers", async () => {
  const { owner, asker, request } = await team();
  const name = 'A", <evil@example.com>\r\nBcc: evil@example.com\r\n\r\n.\r\n';
  await host.sql(`UPDATE "Person" SET name = $1 WHERE id = ANY($2)`, [name, [owner.id, asker.id]]);
  await request();
  const [{ to, headers }] = await delivered();
  expect(to).toEqual([owner.email]);
  expect(headers).not.toMatch(/^Bcc:/m);
  expect(headers).toMatch(/^Subject: /m);
});

test("nothing goes to a person who switched it off, or to a sample account", async () => {
  const { owner, asker, request } = await team();
  await owner.act(() => chooseMail({ personId: owner.id, signInId: "" }, false));
  await host.sql(`UPDATE "Person" SET email = $1 WHERE id = $2`, [`eli@${SAMPLE_DOMAIN}`, asker.id]);
  const requestId = await request();
  expect(await delivered()).toEqual([]);
  await owner.api.requests.deny.mutate({ requestId });
  expect(await delivered()).toEqual([]);

  await owner.act(() => chooseMail({ personId: owner.id, signInId: "" }, true));
  await request();
  expect(await delivered()).toMatchObject([{ to: [owner.email] }]);
});

test("a mail that is put off is tried again after a restart, unless its request has ended by then (P9)", async () => {
  const [kept, ended] = [await team(), await team()];
  const ids = [];
  for (const { owner, request } of [kept, ended]) {
    smtp.refusals.set(owner.email, Array(9).fill(451));
    ids.push(await request());
  }
  await expect.poll(mailJobs).toMatchObject(Array(2).fill({ last_error: expect.stringContaining("451") }));
  await ended.asker.api.requests.withdraw.mutate({ requestId: ids[1] });
  await host.stop();
  smtp.refusals.clear();
  await host.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE last_error IS NOT NULL");
  await host.start();
  expect(await delivered()).toMatchObject([{ to: [kept.owner.email] }]);
});

test("a mail that is put off does not follow someone who has been removed", async () => {
  const { owner, asker, admin, request } = await team();
  const requestId = await request();
  await delivered();
  smtp.refusals.set(asker.email, Array(9).fill(451));
  await owner.api.requests.deny.mutate({ requestId });
  await admin.api.members.remove.mutate({ personId: asker.id });
  await host.stop();
  smtp.refusals.clear();
  await host.sql("UPDATE graphile_worker._private_jobs SET run_at = now() WHERE last_error IS NOT NULL");
  await host.start();
  expect(await delivered()).toEqual([]);
});

test("a mail to an address that is refused for good is dropped", async () => {
  const { owner, request } = await team();
  smtp.refusals.set(owner.email, [550]);
  await request();
  expect(await delivered()).toEqual([]);
  expect(smtp.refusals.get(owner.email)).toEqual([]);
});
