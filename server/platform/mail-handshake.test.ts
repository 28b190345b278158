import { describe, expect, onTestFinished, test } from "vitest";
import { newCertificate } from "@/test/outside-database";
import { smtpListener } from "@/test/smtp-listener";
import { sendThrough } from "./mail";
import { mailFailureReason } from "./mail-failure";

const keys = newCertificate("127.0.0.1");
const auth = { user: "carrel", pass: "p@ss/word" };

/** Sends one message to a new listener. `outcome` is "sent", or the reason that the operator would be given. */
async function send(listener, server, refuse?: number) {
  const smtp = await smtpListener(listener);
  onTestFinished(async () => void (await smtp.close()));
  const to = { name: "Ann", address: "ann@acme.example" };
  if (refuse) smtp.refusals.set(to.address, [refuse]);
  const outcome = await sendThrough(
    { server: { host: "127.0.0.1", port: smtp.port, auth, ...server }, from: to },
    { to, subject: "Hello", text: "Hello" },
  ).then(() => "sent", mailFailureReason);
  return { outcome, signIns: smtp.signIns, messages: smtp.received.length };
}

const nothingSent = (reason: RegExp) => ({ outcome: expect.stringMatching(reason), signIns: [], messages: 0 });

describe.each([
  ["tls", { secure: true }],
  ["required", { disabledCommands: [] }],
  ["offered", { disabledCommands: [] }],
])("with the encryption %s", (encryption, listener) => {
  test("the password and the message follow a real handshake", async () => {
    expect(await send({ ...listener, ...keys }, { encryption, certificate: keys.cert })).toEqual({
      outcome: "sent",
      signIns: [{ password: auth.pass, secure: true }],
      messages: 1,
    });
  });

  test("a certificate that nobody trusted signed is refused", async () => {
    for (const certificate of [undefined, newCertificate("127.0.0.1").cert]) {
      expect(await send({ ...listener, ...keys }, { encryption, certificate })).toEqual(nothingSent(/not trusted/));
    }
  });

  test("a trusted certificate for another name is refused", async () => {
    const other = newCertificate("127.0.0.2");
    const server = { encryption, certificate: other.cert };
    expect(await send({ ...listener, ...other }, server)).toEqual(nothingSent(/another name/));
  });
});

test("a server without encryption gets no password", async () => {
  expect(await send({}, { encryption: "required" })).toEqual(nothingSent(/does not offer STARTTLS/));
  expect(await send({}, { encryption: "tls" })).toEqual(nothingSent(/Try STARTTLS/));
});

test("a refusal is put in words", async () => {
  expect((await send({}, { encryption: "none" }, 550)).outcome).toBe("it refused the recipient (SMTP reply 550)");
  expect((await send({}, { encryption: "none", auth: undefined })).outcome).toMatch(/wants a user name and password/);
});

test.each([
  ["connect ECONNREFUSED 127.0.0.1:25", "ESOCKET", "nothing is listening there"],
  ["getaddrinfo ENOTFOUND mail.test", "EDNS", "its name was not found"],
  ["Connection timeout", "ETIMEDOUT", "it did not answer in time"],
  ["something new about hunter2", "EOTHER", "the connection failed"],
])("the failure “%s” is put in words", (message, code, reason) => {
  expect(mailFailureReason(Object.assign(new Error(message), { code }))).toBe(reason);
});
