import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { PAYROLL, tick } from "./support/dataset-page";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, chooseFile, goTo, PASSPHRASE } from "./support/upload";

test("an owner replaces a dataset with a newer file, and a reader's open page follows", async ({ carrel, browser }) => {
  const [owner, reader] = [
    await carrel.addUser("fiona@acme.example", "acme"),
    await carrel.addUser("eli@acme.example", "acme"),
  ];
  const run = (...args: string[]) => carrel.json(args, owner, { CARREL_PASSPHRASE: PASSPHRASE });
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  await run("dataset", "add", file, "--name", "payroll", "--lock", "salary");
  await run("grant", "add", "payroll", "--to", reader.email, "--fields", "name,rating");
  expect(await run("dataset", "append", "payroll", file)).toMatchObject({ rowCount: 10, added: [], removed: [] });
  const [fiona, eli] = [await signIn(browser, owner), await signIn(browser, reader)];
  for (const page of [fiona, eli]) {
    await goTo(page, "Datasets");
    await page.getByRole("link", { name: /^payroll/ }).click();
  }
  await expect(eli.getByText("Ada").first()).toBeVisible();

  await fiona.getByRole("link", { name: "Replace or append" }).click();
  await chooseFile(button(fiona, "Choose a file"), "newer.csv", "salary,name,review\n100,Flora,Splendid\n");
  await expect(tick(fiona, "Lock salary")).toBeChecked();
  await tick(fiona, "Lock review").check();
  const changes = fiona.getByRole("group", { name: "What changes" });
  await expect(changes).toContainText("review (locked)");
  await expect(changes).toContainText('grant loses "rating"');
  await expectAccessible(fiona);
  await button(fiona, "Replace all rows").click();
  await fiona.getByLabel("Passphrase").fill(PASSPHRASE);
  await fiona.getByLabel("Passphrase").press("Enter");
  await expect(fiona.getByText("payroll now has 1 row")).toBeVisible();
  await expect(eli.getByText("Flora")).toBeVisible();
  await expect(eli.getByText("Splendid")).toBeHidden();
});
