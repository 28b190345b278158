import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect } from "@playwright/test";
import { READY } from "./support/carrel";
import { isListening, listFolder, pidFile, postgresOf } from "./support/data-folder";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

async function loopbackListener() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { port: String((server.address() as net.AddressInfo).port), close: () => once(server.close(), "close") };
}

function expectRefusal({ status, stdout, stderr }, sentence: RegExp) {
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  const lines = stderr.split("\n").filter((line) => line && !line.endsWith(" ..."));
  expect(lines).toEqual([expect.stringMatching(sentence)]);
}

test("a first start answers 503 until it is ready, and Ctrl+C stops all of it", async ({ install }) => {
  const free = await loopbackListener();
  await free.close();
  const carrel = await install({ env: { PORT: free.port } });
  const home = path.join(carrel.scratch, `Ann's "data" $HOME`, "deep ".repeat(30), "é");
  const url = `http://127.0.0.1:${free.port}`;
  const server = carrel.launch(["serve"], { CARREL_HOME: home });

  await server.waitFor(/Starting the database/);
  expect((await fetch(`${url}/healthz`)).status).toBe(503);
  const [link] = await server.waitFor(/http:\S+\/setup\?token=\S+(?=\n)/);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  expect((await fetch(link)).status).toBe(200);
  for (const key of ["secret.key", "postgres.key"]) expect(fs.statSync(path.join(home, key)).mode & 0o777).toBe(0o600);
  expect(fs.statSync(carrel.scratch).mode & 0o777).toBe(0o700);

  await test.step("a second server on the folder is refused, and disturbs nothing", async () => {
    const before = postgresOf(home);
    const second = await carrel.launch(["serve"], { CARREL_HOME: home, PORT: "0" }).ended;
    expectRefusal(second, new RegExp(`^Another Carrel server \\(process ${server.child.pid}\\) is using `));
    expect(postgresOf(home)).toEqual(before);
  });

  const postgres = postgresOf(home);
  process.kill(-Number(server.child.pid), "SIGINT");
  expect((await server.ended).status).toBe(0);
  expect([await isListening(postgres.port), await isListening(free.port)]).toEqual([false, false]);
  expect(listFolder(home, "lock")).toEqual([]);
});

test("a start that cannot work gets one sentence", async ({ install }) => {
  const carrel = await install();
  const serve = (env) => carrel.launch(["serve"], env).ended;
  const busy = await loopbackListener();
  expectRefusal(await serve({ PORT: busy.port }), new RegExp(`^Port ${busy.port} is already in use`));
  await busy.close();

  const unreachable = await serve({ DATABASE_URL: `postgres://ann:hunter2@127.0.0.1:${busy.port}/carrel` });
  expectRefusal(unreachable, /^The database at 127\.0\.0\.1:\d+ cannot be opened .*check DATABASE_URL\.$/);
  expect(unreachable.output).not.toContain("hunter2");

  expectRefusal(await serve({ PORT: "http" }), /^PORT must be a number from 0 to 65535\.$/);
  fs.writeFileSync(path.join(carrel.scratch, "file"), "");
  expectRefusal(await serve({ CARREL_HOME: path.join(carrel.scratch, "file") }), /a file is in its way/);
  expect(listFolder(carrel.home, "postgres")).toEqual([]);
});

test("a signal stops a start at any stage, and one to npm stops its server", async ({ install }) => {
  const carrel = await install();
  const hasDraft = () => listFolder(carrel.home, "postgres").some((name) => name.startsWith("draft-"));
  const creating = carrel.launch(["serve"]);
  await expect.poll(hasDraft, { intervals: [10] }).toBe(true);
  creating.child.kill("SIGTERM");
  expect((await creating.ended).status).toBe(0);
  expect(fs.existsSync(pidFile(carrel.home))).toBe(false);

  const loading = carrel.launch(["serve"]);
  await loading.waitFor(/Starting the server/);
  loading.child.kill("SIGTERM");
  expect((await loading.ended).status).toBe(0);
  expect(fs.existsSync(pidFile(carrel.home))).toBe(false);

  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    const npm = carrel.launch(["start"], {}, ["npm"]);
    const [, url] = await npm.waitFor(READY);
    const postgres = postgresOf(carrel.home);
    npm.child.kill(signal);
    expect((await npm.ended).output).not.toMatch(/Installing|Generating|Building/);
    expect([await isListening(postgres.port), await isListening(new URL(url).port)]).toEqual([false, false]);
  }
});

test("--demo prints the sample's accounts once, and they can sign in after a restart", async ({ install, browser }) => {
  const carrel = await install({ demo: true });
  await carrel.start();
  const accounts = [...carrel.output().matchAll(/: (\S+@\S+) +password (\S+)/g)];
  expect(accounts).toHaveLength(3);

  await carrel.stop();
  await carrel.start();
  const pages = [];
  for (const [, email, password] of accounts) {
    expect(carrel.output()).not.toContain(password);
    pages.push(await signIn(browser, { url: carrel.url, email, password }));
  }
  for (const page of pages) await page.context().close();
});
