import { randomUUID } from "node:crypto";
import fs from "node:fs";
import pg from "pg";
import { expect, inject, it } from "vitest";
import { migrate } from "./migrate";

async function sql(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function emptyDatabase(options = "") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await sql(inject("postgresUrl"), `CREATE DATABASE ${name} ${options}`);
  return new URL(`/${name}`, inject("postgresUrl")).href;
}

it("applies each migration once, from several processes at once and twice over", async () => {
  const url = await emptyDatabase();
  await Promise.all([migrate(url), migrate(url), migrate(url)]);
  await migrate(url);
  const applied = await sql(url, "SELECT version FROM migrations.applied WHERE version > 0");
  expect(applied).toHaveLength(fs.readdirSync("prisma/migrations").length);

  await sql(url, "INSERT INTO migrations.applied (version) VALUES (9999)");
  await expect(migrate(url)).rejects.toThrow("newer release of Carrel");
});

it("leaves a database as it was when a migration fails", async () => {
  const url = await emptyDatabase();
  await sql(url, `CREATE TABLE "Room" (theirs text)`);
  await expect(migrate(url)).rejects.toThrow(/^The database could not be migrated: .*"Room" already exists/);
  expect(await sql(url, "SELECT tablename FROM pg_tables WHERE schemaname IN ('public', 'migrations')")).toEqual([
    { tablename: "Room" },
  ]);
});

it("refuses a database that cannot hold all text", async () => {
  const url = await emptyDatabase("TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C'");
  await expect(migrate(url)).rejects.toThrow("must name a UTF8 database");
});
