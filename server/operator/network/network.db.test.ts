import { beforeAll, expect, onTestFinished, test } from "vitest";
import { browserSignIns } from "@/test/browser-sign-in";
import { loopbackServer } from "@/test/loopback-server";
import { signInOperator } from "@/test/sign-in-operator";
import { smtpListener } from "@/test/smtp-listener";
import { ask, payrollTeam } from "@/test/test-data";
import { refusal, testHost } from "@/test/test-host";
import { readConfig } from "../../platform/config";
import { publish } from "../../platform/events";
import { sendMail } from "../../platform/mail";
import { outboundFetch } from "../../platform/outbound-fetch";
import { writeSetting } from "../../platform/settings";
import { site } from "../../platform/site";
import { asOperatorIn, INSTALLATION } from "../../workspaces/operator";
import { hostsSetting } from "./network-settings";

const PASSWORD = "p@ss/word";
const host = testHost();
const signIn = browserSignIns(host);
let operator: Awaited<ReturnType<typeof signInOperator>>;
let network: (typeof operator)["api"]["network"];
beforeAll(async () => {
  operator = await signInOperator(host, signIn);
  network = operator.api.network;
});

const journal = async () =>
  JSON.stringify(await host.sql(`SELECT * FROM "JournalEntry" WHERE "workspaceId" = $1`, [INSTALLATION]));

async function mailServer() {
  const smtp = await smtpListener();
  onTestFinished(async () => void (await smtp.close()));
  const settings = {
    host: "127.0.0.1",
    port: smtp.port,
    encryption: "none",
    user: "carrel",
    from: "c@acme.example",
  } as const;
  return { ...smtp, settings };
}

test("a host is callable once allowed, and not after its removal, though its connection is kept alive", async () => {
  const server = await loopbackServer((response) => response.end("hello"));
  // Made once, as by a model's step that goes on to retry.
  const call = outboundFetch(site().allowHosts);
  await expect(call(server.url)).rejects.toThrow(`adds ${server.host} to the allowed hosts`);
  await network.allowHost.mutate({ host: server.host });
  const response = await call(server.url);
  expect([await response.text(), response.headers.get("connection")]).toEqual(["hello", "keep-alive"]);
  await network.removeHost.mutate({ host: server.host });
  await expect(call(server.url)).rejects.toMatchObject({ code: "forbidden" });
  expect(server.requests).toHaveLength(1);
  expect(await journal()).toMatch(/network\.host_allowed.*network\.host_removed/);
});

test("the list takes each host once, in one spelling, beside the environment's", async () => {
  host.allowHosts.push("fixed.test");
  for (const bad of [
    "",
    "http://a.test",
    "*.test",
    "10.0.0.0/8",
    "a.test,b.test",
    "u@a.test",
    "a.test:0",
    "a.test:",
    "a:99999",
    "a.test;b.test",
    '"a.test"',
    "a.test!",
  ]) {
    await expect(network.allowHost.mutate({ host: bad }), bad).rejects.toEqual(refusal("invalid_input", /host:port/));
  }
  await Promise.all([" Models.TEST:80 ", "fd00::0"].map((entry) => network.allowHost.mutate({ host: entry })));
  for (const again of ["models.test:080", "[fd00::]", "Fixed.test"]) {
    await expect(network.allowHost.mutate({ host: again })).rejects.toEqual(refusal("conflict", /already/));
  }
  await expect(network.removeHost.mutate({ host: "fixed.test" })).rejects.toEqual(
    refusal("conflict", /CARREL_ALLOW_HOSTS/),
  );
  await expect(network.removeHost.mutate({ host: "other.test" })).rejects.toEqual(refusal("not_found"));
  expect((await network.show.query()).hosts.toSorted((a, b) => a.host.localeCompare(b.host))).toEqual([
    { host: "[fd00::]", fixed: false },
    { host: "fixed.test", fixed: true },
    { host: "models.test:80", fixed: false },
  ]);
  expect(site().allowHosts.toSorted()).toEqual(["[fd00::]", "fixed.test", "models.test:80"]);
  host.allowHosts.length = 0;
});

test("another process's change arrives by its notice, or when the listener reconnects", async () => {
  await asOperatorIn(null, INSTALLATION, async (db) => {
    await writeSetting(db, hostsSetting, ["told.test"]);
    await publish(db, { topic: "network" });
  });
  await expect.poll(() => site().allowHosts).toEqual(["told.test"]);

  await asOperatorIn(null, INSTALLATION, (db) => writeSetting(db, hostsSetting, ["missed.test"]));
  expect(site().allowHosts).toEqual(["told.test"]);
  await host.sql(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
     WHERE datname = current_database() AND query = 'LISTEN carrel_events'`,
  );
  await expect.poll(() => site().allowHosts).toEqual(["missed.test"]);
});

test("mail that is set after the start carries the next request", async () => {
  const smtp = await mailServer();
  await expect(network.testMail.mutate({ to: "a@acme.example" })).rejects.toEqual(
    refusal("conflict", /No mail server/),
  );
  await network.setMail.mutate({ ...smtp.settings, password: PASSWORD });
  const { owner, asker } = await payrollTeam(await host.addWorkspace());
  const { id } = await owner.api.rooms.create.mutate({ title: "Plans", everyone: "editor" });
  await ask(asker, id, "total bonus");
  await expect.poll(() => smtp.received.map(({ to }) => to)).toEqual([[owner.email]]);
  await network.removeMail.mutate();
  expect(site().mail).toBeUndefined();
});

test("the password is never shown, and goes to no changed server unless it is entered again", async () => {
  const [first, second] = [await mailServer(), await mailServer()];
  await expect(network.setMail.mutate(first.settings)).rejects.toEqual(refusal("invalid_input", /needs a password/));
  await network.setMail.mutate({ ...first.settings, password: PASSWORD });
  await network.setMail.mutate({ ...first.settings, from: "Acme <new@acme.example>" });
  for (const change of [
    { port: second.port },
    { host: "localhost" },
    { user: "other" },
    { encryption: "tls" as const },
  ]) {
    await expect(network.setMail.mutate({ ...first.settings, ...change })).rejects.toEqual(
      refusal("invalid_input", /Enter the password again/),
    );
  }
  await network.testMail.mutate({ to: "ann@acme.example" });
  expect(first.received).toMatchObject([
    { to: ["ann@acme.example"], headers: expect.stringContaining("new@acme.example") },
  ]);
  expect(second.signIns).toEqual([]);

  // This server repeats a wrong password in its refusal.
  await network.setMail.mutate({ ...second.settings, password: "hunter2" });
  await expect(network.testMail.mutate({ to: "ann@acme.example" })).rejects.toEqual(
    refusal("provider_error", /refused the user name or password \(SMTP reply 535\)/),
  );
  await expect(
    sendMail({ to: { name: "", address: "ann@acme.example" }, subject: "A job's", text: "" }),
  ).rejects.toThrow(/^it refused the user name or password \(SMTP reply 535\)$/);
  expect((await network.show.query()).mail).toMatchObject({ port: second.port, user: "carrel", fixed: false });
  const kept = [operator.received.join(), await journal(), JSON.stringify(await host.sql(`SELECT * FROM "Setting"`))];
  expect(kept.join()).not.toMatch(/p@ss|hunter2/);
  expect(kept[1]).toMatch(/network\.mail_set.*network\.mail_tested/);
});

test.each([
  [{ host: "smtp://mail.test" }, /name or an IP address/],
  [{ port: 70_000 }, /1 to 65535/],
  [{ from: "A\r\nBcc: b@x.example <a@x.example>" }, /sender/],
  [{ certificate: "not one" }, /PEM/],
  [{ user: "" }, /needs a user name/],
  [{ encryption: "offered" as const }, /only encrypted/],
])("mail settings with %o are refused", async (change, message) => {
  const good = {
    host: "mail.test",
    port: 587,
    encryption: "required" as const,
    user: "u",
    password: "p",
    from: "c@x.example",
  };
  await expect(network.setMail.mutate({ ...good, ...change })).rejects.toEqual(refusal("invalid_input", message));
});

test("after a restart the hosts are still there, and the environment's mail wins", async () => {
  const smtp = await mailServer();
  await network.allowHost.mutate({ host: "kept.test" });
  await host.stop();
  host.mail = readConfig(smtp.env).mail;
  await host.start();
  expect(site()).toMatchObject({ allowHosts: expect.arrayContaining(["kept.test"]), mail: host.mail });
  expect((await network.show.query()).mail).toMatchObject({ port: smtp.port, fixed: true });
  await expect(network.removeMail.mutate()).rejects.toEqual(refusal("conflict", /CARREL_SMTP_URL/));
  await expect(network.setMail.mutate(smtp.settings)).rejects.toEqual(refusal("conflict", /CARREL_SMTP_URL/));
  await network.testMail.mutate({ to: "ann@acme.example" });
  expect(smtp.received).toHaveLength(1);
  expect(operator.received.join()).not.toContain(PASSWORD);
});
