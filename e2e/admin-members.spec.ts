import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { PAYROLL } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { openBlocks } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { button, PASSPHRASE } from "./support/upload";

test("an admin tries an agent, makes and revokes keys, and manages members", async ({ carrel, browser }) => {
  const [ada, fiona] = [
    await carrel.addUser("ada@acme.example", "acme", true),
    await carrel.addUser("fiona@acme.example", "acme"),
  ];
  const as = (user, line: string, ...more: string[]) =>
    carrel.json([...line.split(" "), ...more], user, { CARREL_PASSPHRASE: PASSPHRASE, SECRET: "sk-first" });
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  await as(fiona, "dataset add --name payroll --lock salary", file);
  await as(fiona, `grant add payroll --to ${ada.email} --fields department,level`);
  await as(ada, "model add gpt --kind openai --model gpt --key-env SECRET");
  const { key } = await as(fiona, "key add reports --dataset payroll --fields bonus --where department=Sales --ttl 1h");
  const describeKey = (token: string) =>
    fetch(`${carrel.url}/api/agent-key`, { headers: { authorization: `Bearer ${token}` } });
  const page = await signIn(browser, ada);
  const row = (text: string) => page.getByRole("main").getByRole("listitem").filter({ hasText: text });

  await page.goto("/w/acme/agents");
  await button(page, "Try @analyst").click();
  await page.getByLabel("Ask a question").fill("average level by department");
  await page.keyboard.press("Enter");
  await expect(openBlocks(page).getByRole("table")).toContainText("Engineering");
  await page.getByLabel("Ask a question").fill("total bonus");
  await page.keyboard.press("Enter");
  await expect(openBlocks(page).nth(1)).toContainText("Fiona");
  await expectAccessible(page);
  await button(page, "Clear").click();
  await button(page, "Clear conversation").click();
  await expect(page.getByText("Ask it something")).toBeVisible();

  await page.goto("/w/acme/settings/api-keys");
  await button(page, "New key").click();
  await page.getByLabel("Name").fill("Dashboard");
  await page.getByLabel("Scope").selectOption("Read-only");
  await page.getByLabel("Expires").selectOption("In 7 days");
  await button(page, "Create key").click();
  await button(page, "Done").click();
  await button(page, "New agent key").click();
  await page.getByLabel("Name", { exact: true }).fill("levels");
  await page.getByRole("checkbox", { name: "level", exact: true }).click();
  await expectAccessible(page);
  await button(page, "Create key").click();
  const made = await describeKey(await page.getByLabel("Your agent key", { exact: true }).inputValue());
  expect(await made.json()).toMatchObject({ reaches: [{ dataset: "payroll", fields: ["level"] }] });
  await button(page, "Done").click();

  await page.goto("/w/acme/admin/keys");
  await expect(row("Dashboard")).toContainText(/Read-only.*Expires/);
  await expect(row("reports")).toContainText("payroll: department, bonus · Some rows");
  await expectAccessible(page);
  await button(row("reports"), "Revoke").click();
  await button(page, "Revoke key").click();
  await expect(page.getByText("reports", { exact: true })).toHaveCount(0);
  expect((await describeKey(key)).status).toBe(401);
  await button(page, "Remove the secret of gpt").click();
  await expect(page.getByRole("dialog")).toContainText("voids the model’s allowances");
  await button(page, "Remove secret").click();
  await expect(row("gpt")).toContainText("No secret");

  await page.goto("/w/acme/admin");
  await expect(row("ada@")).toContainText("Only admin");
  await page.getByLabel("Role of Fiona").selectOption("Admin");
  await button(page, "Change role").click();
  await expect(page.getByLabel("Role of Ada")).toBeVisible();
  await button(page, "Deactivate Fiona").click();
  await expect(page.getByRole("dialog")).toContainText('They own "payroll"');
  await button(page, "Deactivate member").click();
  await expect(button(page, "Reactivate Fiona")).toBeVisible();
  await expectAccessible(page);
  await row("Owned by Fiona").getByRole("link").click();
  await expect(page.getByText("Fiona, who owns this dataset, has left")).toBeVisible();
  await button(page, "Delete payroll").click();
  await button(page, "Delete dataset").click();
  await expect(page.getByText("This dataset does not exist")).toBeVisible();

  await as(ada, `member reactivate ${fiona.email}`);
  await as(ada, `member role ${fiona.email} member`);
  expect(await as(ada, "member list --all")).toMatchObject([{ role: "admin" }, { role: "member", status: "active" }]);
  expect(await as(ada, "member invite new@acme.example")).toMatchObject({ emailed: false });
  await as(ada, "key revoke levels");
  expect(await as(ada, "key list --all")).toEqual([]);
});
