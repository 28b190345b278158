import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import pg from "pg";
import { z } from "zod";
import { type Api, withApi } from "@/cli/client";
import { storedSecret } from "@/server/platform/data-folder";
import { embeddedUrl } from "@/server/platform/embedded-postgres";

const CARREL = path.join(import.meta.dirname, "../dist/carrel.js");

export interface Server {
  /** As a member, by API key. */
  api: Api;
  /** The same member, for a browser. */
  account: { email: string; password: string };
  /** The server's own Postgres, as its superuser, for the peers. */
  postgres: pg.Client;
  /** A folder that is deleted afterwards. */
  scratch: string;
}

async function readyUrl(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const url = /Carrel is ready at (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
  throw new Error("The server ended before it was ready.");
}

async function connectPostgres(home: string): Promise<pg.Client> {
  const port = (await fs.readFile(path.join(home, "postgres/data/postmaster.pid"), "utf8")).split("\n")[3];
  const client = new pg.Client(embeddedUrl(Number(port), await storedSecret(home, "postgres.key")));
  await client.connect();
  return client;
}

/** Runs the built server on a data folder of its own, whatever this shell's settings point at. */
export async function withServer<T>(work: (server: Server) => Promise<T>): Promise<T> {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-bench-"));
  const home = path.join(scratch, "home");
  const env = { NODE_ENV: "production", PATH: process.env.PATH, CARREL_HOME: home, PORT: "0" } as const;
  const server = spawn(process.execPath, [CARREL, "serve"], { env, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  let postgres: pg.Client | undefined;
  try {
    process.env.CARREL_URL = await readyUrl(server.stdout);
    server.stdout.resume();
    const addUser = [CARREL, "user", "add", "bench@example.com", "--workspace", "bench", "--json"];
    const { stdout } = await promisify(execFile)(process.execPath, addUser, { env });
    const added = z.object({ apiKey: z.string(), email: z.string(), password: z.string() });
    const { apiKey, ...account } = added.parse(JSON.parse(stdout));
    process.env.CARREL_API_KEY = apiKey;
    const connected = (postgres = await connectPostgres(home));
    return await withApi((api) => work({ api, account, postgres: connected, scratch }));
  } finally {
    await postgres?.end();
    server.kill();
    await ended;
    await fs.rm(scratch, { recursive: true, force: true });
  }
}
