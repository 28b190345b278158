import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { BONUSES, PAYROLL } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { documentOf, openBlocks, sealedBlocks } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { button, goTo, PASSPHRASE } from "./support/upload";

test("an answer from a thread is added to the document, found by those who cover it, and released", async ({
  carrel,
  browser,
}) => {
  const [fiona, eli] = [
    await carrel.addUser("fiona@acme.example", "acme"),
    await carrel.addUser("eli@acme.example", "acme"),
  ];
  const sam = await carrel.addUser("sam@acme.example", "acme");
  const [file, key] = [path.join(carrel.scratch, "payroll.csv"), { CARREL_PASSPHRASE: PASSPHRASE }];
  await fs.writeFile(file, PAYROLL);
  await carrel.json(["dataset", "add", file, "--name", "payroll"], fiona, key);
  await carrel.json(["grant", "add", "payroll", "--to", eli.email, "--fields", "department,bonus"], fiona, key);
  const room = await carrel.json(["room", "create", "Planning", "--everyone"], eli);
  const [asker, third] = [await signIn(browser, eli), await signIn(browser, sam)];
  for (const page of [asker, third]) {
    await page.goto(room.url);
    await button(page, "Threads").click();
  }

  await asker.getByLabel("Start a thread").fill("average bonus by department");
  await asker.keyboard.press("Enter");
  await expect(openBlocks(asker)).toContainText("7,310,004");
  await third.getByRole("button", { name: /^average bonus/ }).click();
  await expect(sealedBlocks(third)).toContainText("bonus");
  await third.getByLabel("Who answers").selectOption("No agent");
  await third.getByLabel("Reply").fill("Could we all see that?");
  await third.keyboard.press("Enter");
  await expect(asker.getByRole("log")).toContainText("Could we all see that?");
  await button(asker, "Add to the document").click();
  await expect(documentOf(third).locator('[data-block-state="sealed"]')).toBeVisible();
  await expectAccessible(asker);
  await expect(asker.getByText("Saved", { exact: true })).toBeVisible();

  for (const page of [asker, third]) {
    await page.keyboard.press("ControlOrMeta+k");
    await page.getByPlaceholder("Search rooms").fill("7310004");
  }
  await expect(asker.getByRole("option", { name: /Planning/ })).toContainText("Engineering · 7310004");
  await expect(third.getByText("Nothing was found.")).toBeVisible();
  await third.keyboard.press("Escape");
  await asker.keyboard.press("Enter");

  await button(documentOf(asker), "Sources and release").click();
  await expect(asker.getByRole("dialog")).toContainText("department and bonus in payroll, over all rows");
  await button(asker, "Release to the room…").click();
  await button(asker, "Propose release").click();
  await expect(asker.getByText("waits for Fiona")).toBeVisible();

  const owner = await signIn(browser, fiona);
  await goTo(owner, "Inbox");
  await expect(owner.getByRole("group", { name: "What would be released" })).toContainText(BONUSES);
  await button(owner, "Agree").click();
  await button(owner, "Agree to release").click();
  await expect(documentOf(third).getByRole("cell", { name: "7310004" })).toBeVisible();
  expect(await carrel.json(["search", "7310004"], sam)).toMatchObject([{ roomId: room.id, blockId: null }]);
});
