import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { PAYROLL } from "../test/payroll";
import { test } from "./support/fixtures";
import { documentOf, openBlocks, sealedBlocks } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { recordTraffic } from "./support/traffic";
import { button, goTo, PASSPHRASE } from "./support/upload";

/** The highest bonus, as it is stored and as it is shown. */
const PLANTED = /7,?310,?006/;

async function storedBy(page: Page) {
  const own = await page.evaluate(async () => {
    const cached = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).matchAll()));
    return [{ ...sessionStorage }, await Promise.all(cached.flat().map((response) => response.text()))];
  });
  return JSON.stringify([own, await page.context().storageState({ indexedDB: true })]);
}

test("a value in a sealed block is nowhere in an outsider's history, search, exports, comments, inbox, duplicate or storage (P6)", async ({
  carrel,
  browser,
}) => {
  const [fiona, sam] = [
    await carrel.addUser("fiona@acme.example", "acme"),
    await carrel.addUser("sam@acme.example", "acme", true),
  ];
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  await carrel.json(["dataset", "add", file, "--name", "payroll"], fiona, { CARREL_PASSPHRASE: PASSPHRASE });
  const room = await carrel.json(["room", "create", "Planning", "--everyone"], sam);
  const traffic = recordTraffic();
  const [insider, outsider] = [await signIn(browser, fiona), await signIn(browser, sam, { beforehand: traffic.start })];
  for (const page of [insider, outsider]) await page.goto(room.url);

  await carrel.json(["ask", room.id, "highest bonus"], fiona);
  await carrel.json(["comment", "add", room.id, "@Sam look: @analyst highest bonus", "--on", "highest"], fiona);
  for (const page of [insider, outsider]) await page.getByRole("button", { name: /^Comments/ }).click();
  await expect(openBlocks(insider).filter({ hasText: PLANTED })).toHaveCount(2);
  await expect(sealedBlocks(outsider)).toHaveCount(2);

  await outsider.getByRole("button", { name: /^History/ }).click();
  await outsider.getByRole("button", { name: /Latest edits/ }).click();
  await expect(outsider.getByRole("dialog").getByText("This answer is sealed.")).toBeVisible();
  await button(outsider, "Done").click();

  const commands = [
    ["room", "export", room.id],
    ["room", "export", room.id, "--format", "html"],
    ["comment", "list", room.id],
    ["search", "7310006"],
  ];
  const printedFor = (user) =>
    Promise.all(commands.map(async (line) => PLANTED.test(JSON.stringify(await carrel.json(line, user)))));
  expect(await printedFor(fiona)).toEqual([true, true, true, true]);
  expect(await printedFor(sam)).toEqual([false, false, false, false]);

  await goTo(outsider, "Inbox");
  await expect(outsider.getByRole("main")).toContainText("look:");
  await outsider.goto((await carrel.json(["room", "duplicate", room.id], sam)).url);
  await expect(documentOf(outsider).locator('[data-block-state="sealed"]')).toBeVisible();

  expect(traffic.find(/highest bonus/), "the recording works").not.toEqual([]);
  expect(traffic.find(PLANTED)).toEqual([]);
  for (const page of [insider, outsider]) expect(await storedBy(page)).not.toMatch(PLANTED);
});
