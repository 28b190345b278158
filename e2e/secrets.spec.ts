import { once } from "node:events";
import fs from "node:fs/promises";
import net, { type AddressInfo } from "node:net";
import path from "node:path";
import { expect } from "@playwright/test";
import { PAYROLL } from "../test/payroll";
import { recordingServer } from "../test/recording-server";
import { smtpListener } from "../test/smtp-listener";
import { test } from "./support/fixtures";

/** Each starts with the word that is searched for, since a parser quotes only a few characters. */
const plant = (kind: string) => `hunter2-${kind}-01234567890123456789`;

/** Asks for the password in clear, as Postgres can, and repeats it in its refusal. */
async function tattlingPostgres() {
  const heard: string[] = [];
  const message = (type: string, body: string) =>
    Buffer.concat([Buffer.from(type), Buffer.from([0, 0, 0, body.length + 4]), Buffer.from(body)]);
  const server = net.createServer((socket) => {
    socket.on("error", () => undefined);
    socket.once("data", () => {
      socket.write(message("R", "\0\0\0\x03"));
      socket.once("data", (bytes) => {
        heard.push(bytes.subarray(5, -1).toString());
        socket.end(message("E", `SFATAL\0CXX000\0M${heard.at(-1)}\0\0`));
      });
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { heard, port: (server.address() as AddressInfo).port, close: () => server.close() };
}

test("each feature that holds a secret fails, and no log or response repeats it", async ({ install, request }) => {
  const [smtp, postgres] = [await smtpListener(), await tattlingPostgres()];
  const outside = await recordingServer((response, { headers }) => {
    const error = { message: `Refused ${headers.authorization ?? plant("webhook")}` };
    response.writeHead(422, { "content-type": "application/json" }).end(JSON.stringify({ error }));
  });
  try {
    const CARREL_SMTP_URL = smtp.env.CARREL_SMTP_URL.replace(/:p.*@/, `:${plant("smtp")}@`);
    const env = {
      CARREL_ALLOW_HOSTS: "127.0.0.1",
      CARREL_PASSPHRASE: plant("passphrase"),
      CARREL_SECRET: plant("installation"),
    };
    const carrel = await install({ env: { ...smtp.env, CARREL_SMTP_URL, ...env } });
    await carrel.start();
    const [ada, bo] = [
      await carrel.addUser("ada@acme.example", "acme", true),
      await carrel.addUser("bo@acme.example", "acme"),
    ];

    const answers: string[] = [];
    const post = async (address: string, options) => {
      const response = await request.post(carrel.url + address, { ...options, maxRedirects: 0 });
      answers.push(JSON.stringify(response.headers()) + (await response.text()));
      return answers.at(-1);
    };
    const call = (route: string, data?, key = ada.apiKey) => {
      const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
      return post(`/api/trpc/${route}`, { headers, data });
    };
    const run = async (args: string[], user) => {
      answers.push((await carrel.run(args, user)).output);
      return answers.at(-1);
    };

    // Passwords and API keys.
    const { csrfToken } = await (await request.get(`${carrel.url}/api/auth/csrf`)).json();
    const signIn = (form) => post("/api/auth/callback/credentials", { headers: { origin: carrel.url }, form });
    expect(await signIn({ csrfToken, email: ada.email, password: plant("password") })).toContain("error=");
    expect(await signIn({ csrfToken, email: plant("password"), password: ada.password })).toContain("error=");
    expect(await signIn({ csrfToken: "stale", email: ada.email, password: ada.password })).toContain("error=");
    expect(await call("invites.register", Buffer.from(`{"password": ${plant("password")}}`))).toContain("not JSON");
    expect(await call("members.list", undefined, plant("key"))).toContain("unauthenticated");
    expect(await run(["room", "list"], { apiKey: `${ada.apiKey}x` })).toContain("not a valid key");

    // Links. Each is shown once, to whoever made it.
    await expect.poll(carrel.output).toContain("token=");
    const [setupLine, setupToken] = /token=(\S+)/.exec(carrel.output());
    const [, inviteToken] = /invite\/([\w-]+)/.exec(await call("invites.create", {}));
    answers.pop();
    const taken = { name: "Ada", email: ada.email, password: plant("password") };
    for (const token of [inviteToken, setupToken]) {
      expect(await call("invites.register", { token, account: taken })).toContain('"error"');
      expect(await call("setup.complete", { token, account: taken, workspaceName: "" })).toContain('"error"');
      expect(await call("setup.preview", { token: `${token}x` })).toContain('"error"');
    }

    // A provider, a database and a webhook's receiver, which each say the secret back.
    const model = { name: "m", kind: "openai-compatible", model: "m", url: outside.url, apiKey: plant("provider") };
    expect(await call("models.test", model)).toContain("Refused Bearer [API key]");
    const [, modelId] = /"id":"([^"]+)"/.exec(await call("models.add", model));
    await call("agents.add", { name: "helper", modelId });
    const room = await carrel.json(["room", "create", "Plans", "--everyone"], ada);
    expect(await run(["ask", room.id, "hello", "--agent", "helper"], ada)).toContain("status 422");

    const connection = { host: "127.0.0.1", port: postgres.port, database: "d", user: "u", tls: "off" };
    expect(await call("outside.tables", { connection: { ...connection, password: plant("database") } })).toContain(
      "reported an error",
    );
    expect(postgres.heard).toEqual([plant("database")]);

    await call("journal.setWebhook", { url: outside.url, secret: plant("webhook") });
    await expect.poll(() => call("journal.webhook")).toContain("status 422");

    // The mail server does too, in a job that nobody waits for.
    const file = path.join(carrel.scratch, "payroll.csv");
    await fs.writeFile(file, PAYROLL);
    await run(["dataset", "add", file, "--name", "payroll"], ada);
    await run(["request", "add", "payroll", "--fields", "bonus"], bo);
    await expect.poll(carrel.output).toContain("EAUTH");

    for (const route of ["models.list", "agents.list", "apiKeys.list", "invites.list"])
      expect(await call(route)).toContain('"result"');
    expect(await call("journal.export", { after: 0 })).toContain("webhook");
    await carrel.stop();
    const everything = [carrel.output().replace(setupLine, ""), ...answers].join("\n");
    const encoded = Buffer.from(`\0carrel\0${plant("smtp")}`).toString("base64");
    for (const secret of ["hunter2", encoded, ada.password, ada.apiKey, bo.apiKey, inviteToken, setupToken]) {
      expect(everything).not.toContain(secret);
    }
  } finally {
    await Promise.all([smtp.close(), postgres.close(), outside.close()]);
  }
});
