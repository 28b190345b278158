import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs/promises";
import path from "node:path";
import { createInterface } from "node:readline";
import { z } from "zod";

type Env = Record<string, string>;
type Carrel = <T>(shape: z.ZodType<T>, env: Env, ...args: string[]) => T;

const PAYROLL = `name,department,salary,bonus
Ada,Engineering,170000,7310
Ben,Engineering,150000,9110
Cleo,Sales,90000,4520
Dev,Sales,80000,6134
`;
const AVERAGES = [
  ["Engineering", 8210],
  ["Sales", 5327],
];
const FIGURE = /\b(8,?210|5,?327)\b/;

const withId = z.object({ id: z.string() });
const runShape = z.object({
  runId: z.string(),
  status: z.string(),
  requestId: z.string().optional(),
  table: z.object({ rows: z.array(z.array(z.unknown())) }).optional(),
});

function doMainJob(carrel: Carrel): void {
  const addUser = (email: string): Env => ({
    CARREL_API_KEY: carrel(z.object({ apiKey: z.string() }), {}, "user", "add", email, "--workspace", "acme").apiKey,
  });
  const owner = { ...addUser("owner@example.com"), CARREL_PASSPHRASE: "a passphrase for this check" };
  const asker = addUser("asker@example.com");
  const third = addUser("third@example.com");

  carrel(withId, owner, "dataset", "add", "payroll.csv", "--name", "payroll", "--lock", "salary");
  carrel(withId, owner, "grant", "add", "payroll", "--to", "asker@example.com", "--fields", "name,department");
  const room = carrel(withId, asker, "room", "create", "Planning", "--everyone").id;
  const asked = carrel(runShape, asker, "ask", room, "average bonus by department");
  assert.equal(asked.status, "waiting");

  const requests = carrel(z.array(withId.extend({ fields: z.array(z.string()) })), owner, "request", "list");
  assert.deepEqual(requests, [{ id: asked.requestId, fields: ["bonus"] }]);
  carrel(z.unknown(), owner, "request", "approve", String(asked.requestId));
  const answered = carrel(runShape, asker, "run", "wait", asked.runId);
  assert.equal(answered.status, "succeeded");
  assert.deepEqual(answered.table?.rows.toSorted(), AVERAGES);

  const exported = (reader: Env): string =>
    carrel(z.object({ markdown: z.string() }), reader, "room", "export", room).markdown;
  assert.match(exported(asker), FIGURE);
  assert.match(exported(third), /bonus/);
  assert.doesNotMatch(exported(third), FIGURE);
}

async function checkPages(url: string): Promise<void> {
  const fetchText = async (route: string): Promise<string> => {
    const response = await fetch(new URL(route, url));
    assert.equal(response.status, 200, `${route} answered ${response.status}.`);
    return response.text();
  };
  const assets = new Set((await fetchText("/sign-in")).match(/\/_next\/static\/[\w./~-]+\.(js|css)/g));
  assert.ok(assets.size > 1, "The sign-in page names no scripts.");
  for (const route of [...assets, "/healthz", "/api/auth/csrf", "/w/acme/rooms/any"]) await fetchText(route);
}

/** Serves from the package that is installed in `folder`, with no setting of the caller's but PATH. */
export async function checkInstalled(folder: string): Promise<void> {
  const bin = path.join(folder, "node_modules", ".bin", "carrel");
  const env = { NODE_ENV: process.env.NODE_ENV, PATH: process.env.PATH, CARREL_HOME: path.join(folder, "home") };
  await fs.writeFile(path.join(folder, "payroll.csv"), PAYROLL);
  const server = spawn(bin, ["serve", "--json"], {
    cwd: folder,
    env: { ...env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  try {
    const first = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    assert.match(String(first.value), /^\{"url"/);
    const { url } = z.object({ url: z.string() }).parse(JSON.parse(String(first.value)));
    await checkPages(url);
    doMainJob((shape, extra, ...args) => {
      console.log(`carrel ${args.join(" ")}`);
      const options = { cwd: folder, env: { ...env, CARREL_URL: url, ...extra }, timeout: 120_000 };
      return shape.parse(JSON.parse(execFileSync(bin, [...args, "--json"], { ...options, encoding: "utf8" })));
    });
  } finally {
    server.kill("SIGTERM");
    await exited;
  }
  assert.equal(server.exitCode, 0);
}
