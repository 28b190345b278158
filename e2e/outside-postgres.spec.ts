import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import pg from "pg";
import { startEmbeddedPostgres } from "../server/platform/embedded-postgres";
import { listFolder } from "./support/data-folder";
import { test } from "./support/fixtures";

test("an outside Postgres needs an owner with CREATEROLE, and no superuser", async ({ install }) => {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "carrel-outside-"));
  const outside = await startEmbeddedPostgres(folder, "only-for-tests");
  const superuser = new pg.Client(outside.url);
  try {
    await superuser.connect();
    await superuser.query("CREATE ROLE keeper LOGIN PASSWORD 'keeper'");
    await superuser.query("CREATE DATABASE carrel OWNER keeper");
    const carrel = await install({
      env: { DATABASE_URL: `postgres://keeper:keeper@127.0.0.1:${outside.port}/carrel` },
    });
    expect(await carrel.run(["serve"])).toMatchObject({ status: 1, stderr: expect.stringContaining("CREATEROLE") });

    await superuser.query("ALTER ROLE keeper CREATEROLE");
    await carrel.start();
    const ann = await carrel.addUserByCommand("ann@example.com", "acme");
    const eve = await carrel.addUserByCommand("eve@example.com", "rival");
    const headers = { authorization: `Bearer ${ann.apiKey}` };
    const members = await (await fetch(`${carrel.url}/api/trpc/members.list`, { headers })).text();
    expect(members).toContain(ann.email);
    expect(members).not.toContain(eve.email);

    const withoutUrl = await carrel.run(["user", "add", "bob@example.com", "--workspace", "acme"], undefined, {
      DATABASE_URL: undefined,
    });
    expect(withoutUrl).toMatchObject({ status: 1, stderr: expect.stringContaining("set the same DATABASE_URL") });
    expect(listFolder(carrel.home)).toEqual(["lock", "secret.key"]);
    await carrel.stop();
  } finally {
    await superuser.end();
    await outside.stop();
    await fs.rm(folder, { recursive: true });
  }
});
