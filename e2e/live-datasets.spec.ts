import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import pg from "pg";
import { expectAccessible } from "./support/accessibility";
import { postgresOf } from "./support/data-folder";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, createOwnerKey, goTo, openTab, PASSPHRASE } from "./support/upload";

test.use({ carrelOptions: { env: { CARREL_ALLOW_HOSTS: "127.0.0.1" } } });

test("a member connects a table and follows its changes, in the browser and by command", async ({
  carrel,
  browser,
}) => {
  const { port } = postgresOf(carrel.home);
  const password = (await fs.readFile(path.join(carrel.home, "postgres.key"), "utf8")).trim();
  async function sql(text: string, database = "people") {
    const client = new pg.Client({ host: "127.0.0.1", port, user: "postgres", password, database });
    await client.connect();
    await client.query(text).finally(() => client.end());
  }
  await sql("CREATE DATABASE people", "postgres");
  await sql(`CREATE TABLE staff AS SELECT 'Ada' AS name, 9173451 AS salary, ARRAY['a'] AS tags;
    CREATE ROLE reader LOGIN PASSWORD 'first'; GRANT SELECT ON staff TO reader`);
  const fiona = await carrel.addUser("fiona@example.com", "acme");
  const page = await signIn(browser, fiona);

  await goTo(page, "Datasets");
  await page.getByRole("link", { name: "Connect Postgres" }).click();
  await page.getByLabel("Host").fill(`postgres://reader:first@127.0.0.1:${port}/people?sslmode=disable`);
  await page.getByLabel("Host").press("Enter");
  await page.getByRole("combobox", { name: "Table or view" }).selectOption("public.staff");
  await expect(page.getByText('"tags" is left out')).toBeVisible();
  await page.getByLabel("Lock salary").check();
  await expectAccessible(page);
  await button(page, "Create dataset").click();
  await createOwnerKey(page, path.join(carrel.scratch, "recovery"));
  await expect(page.locator("tbody tr")).toContainText(["Ada"]);

  await sql("ALTER TABLE staff RENAME salary TO pay; ALTER ROLE reader PASSWORD 'second'");
  await openTab(page, "Source");
  await expect(page.getByText("refused the user name or password")).toBeVisible();
  await button(page, "Change password").click();
  await page.getByLabel("Password", { exact: true }).fill("second");
  await button(page, "Save").click();
  await expect(page.getByRole("group", { name: "What changes" })).toContainText("pay (locked)");
  await button(page, "Refresh fields").click();
  await expect(page.getByText("the fields match the table")).toBeVisible();

  const env = { CARREL_PASSPHRASE: PASSPHRASE, SECRET: "second" };
  const url = `postgres://reader@127.0.0.1:${port}/people?sslmode=disable`;
  await carrel.json(["dataset", "connect", url, "--table=staff", "--name=again", "--password-env=SECRET"], fiona, env);
  await sql("ALTER TABLE staff ADD level int DEFAULT 5; ALTER ROLE reader PASSWORD 'third'");
  await carrel.json(["dataset", "password", "again", "--password-env=SECRET"], fiona, { SECRET: "third" });
  expect(await carrel.json(["dataset", "refresh", "again"], fiona, env)).toMatchObject({ added: ["level"] });
  expect((await carrel.json(["query", '{"from": "again"}'], fiona)).rows).toEqual([["Ada", 9173451, 5]]);
});
