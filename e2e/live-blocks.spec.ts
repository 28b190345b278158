import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { PAYROLL, SALARIES } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { ask, documentOf } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { recordTraffic } from "./support/traffic";
import { button } from "./support/upload";

const BARS = "svg [aria-label=bar] > *";
const live = (page: Page, title: string) => page.getByRole("group", { name: `Live block: ${title}` });

test("a chart from the form shows each reader their own rows, and follows their grants and the data", async ({
  carrel,
  browser,
}) => {
  const fiona = await carrel.addUser("fiona@acme.example", "acme");
  const sam = await carrel.addUser("sam@acme.example", "acme");
  const asOwner = (...args: string[]) => carrel.json(args, fiona, { CARREL_PASSPHRASE: "a long passphrase" });
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  await asOwner("dataset", "add", file, "--name", "payroll", "--lock", "salary");
  const slice = ["--fields", "department,bonus", "--where", "department=Sales"];
  const grant = await asOwner("grant", "add", "payroll", "--to", sam.email, ...slice);
  const room = await asOwner("room", "create", "Planning", "--everyone");
  const traffic = recordTraffic();
  const [owner, seller] = [await signIn(browser, fiona), await signIn(browser, sam, { beforehand: traffic.start })];
  for (const page of [owner, seller]) await page.goto(room.url);

  await ask(owner, "/live");
  const form = owner.getByRole("dialog", { name: "New live block" });
  await form.getByLabel("Title").fill("Bonuses");
  await form.getByLabel("Function of measure 1").selectOption("Total");
  await form.getByLabel("Field of measure 1").selectOption("bonus");
  await form.getByRole("radio", { name: "Bar" }).check();
  await expect(form).toContainText("Group by a field");
  await button(form, "Add group").click();
  await form.getByLabel("Field of group 1").selectOption("department");
  await expect(form.getByRole("row", { name: "Support 5,530,007" })).toBeAttached();
  await button(form, "Add to the room").click();

  await expect(live(owner, "Bonuses").locator(BARS)).toHaveCount(3);
  const chart = live(seller, "Bonuses");
  await expect(chart.getByRole("row")).toHaveText([/department/, /Sales12,840,006/]);
  await chart.locator(BARS).hover();
  await expect(chart.getByRole("img", { name: /Bar chart/ })).toContainText("total bonus: 12,840,006");
  await button(chart, "Request the rest").click();
  await expect(chart).toContainText(/You asked fiona/i);
  await expectAccessible(seller);

  await fs.writeFile(file, "name,department,level,salary,bonus\nFe,Sales,1,1,4\n");
  await asOwner("dataset", "append", "payroll", file);
  await expect(chart.getByRole("row", { name: "Sales 12,840,010" })).toBeAttached();

  await ask(owner, "@analyst maximum bonus");
  await button(owner, "Pin as live block").click();
  await expect(live(owner, "Query payroll").getByRole("definition")).toHaveText("7,310,006");
  await expect(live(seller, "Query payroll").getByRole("definition")).toHaveText("6,420,005");

  await asOwner("grant", "revoke", grant.id);
  await expect(chart).toContainText("department and bonus in payroll are withheld from you");
  await expect(documentOf(seller)).not.toContainText(/12,840|6,420/);
  expect(traffic.find(/12840010/)).not.toEqual([]);
  for (const trace of [/731000\d|14620008|5530007|\["Engineering"/, SALARIES]) expect(traffic.find(trace)).toEqual([]);

  const { id } = await asOwner("room", "pin", room.id, '{"from": "payroll", "select": [{"fn": "count"}]}');
  await asOwner("room", "repin", room.id, id, "--title", "People");
  await button(live(owner, "People"), "Edit this live block").click();
  await button(owner.getByRole("dialog"), "Filter").click();
  await owner.getByLabel("Value", { exact: true }).fill("d");
  await button(owner, "Add filter").click();
  await button(owner, "Save").click();
  await expect(live(owner, "People").getByRole("definition")).toHaveText("3");
  expect((await asOwner("room", "pins", room.id)).at(-1)).toMatchObject({ id, version: 3, result: { rows: [[3]] } });
});
