import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { BONUSES, PAYROLL } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import type { Carrel } from "./support/carrel";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, goTo, openTab, PASSPHRASE } from "./support/upload";

const key = { CARREL_PASSPHRASE: PASSPHRASE };

async function team(carrel: Carrel) {
  const [fiona, eli] = [
    await carrel.addUser("fiona@acme.example", "acme", true),
    await carrel.addUser("eli@acme.example", "acme"),
  ];
  const sam = await carrel.addUser("sam@acme.example", "acme");
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  const { id } = await carrel.json(["dataset", "add", file, "--name", "payroll", "--lock", "salary"], fiona, key);
  return { fiona, eli, sam, address: `/w/acme/datasets/${id}` };
}

const dialogOf = (page: Page) => page.getByRole("dialog").first();
const tick = (page: Page, group: string, name: RegExp) =>
  dialogOf(page).getByRole("group", { name: group, exact: true }).getByRole("checkbox", { name }).click();

async function unlock(page: Page) {
  await page.getByLabel("Passphrase").fill(PASSPHRASE);
  await page
    .getByRole("button", { name: /^Unlock/ })
    .last()
    .click();
}

test("an owner signs an envelope and a grant that is passed on, sees it all, rotates, and hands over", async ({
  carrel,
  browser,
}) => {
  const { fiona, eli, sam, address } = await team(carrel);
  const [owner, holder] = [await signIn(browser, fiona), await signIn(browser, eli)];
  for (const page of [owner, holder]) await page.goto(address);

  await openTab(owner, "Grants");
  await button(owner, "New envelope").click();
  await tick(owner, "People", /Eli/);
  await tick(owner, "Fields", /^name/);
  await owner.getByLabel("Each grant lasts at most").selectOption("7 days");
  await expect(owner.getByRole("group", { name: "What you sign" })).toContainText("Each lasts at most 7 days");
  await button(owner, "Sign envelope").click();
  await unlock(owner);
  await expect(owner.getByText("No live grant from it")).toBeVisible();

  await holder
    .getByRole("button", { name: /^Request/ })
    .first()
    .click();
  await tick(holder, "Fields", /^name/);
  await expect(holder.getByText("approved at once")).toBeVisible();
  await button(holder, "Send request").click();
  await expect(holder.getByRole("gridcell", { name: "Ada" })).toBeVisible();

  await button(owner, "Grant access").click();
  await tick(owner, "People", /Eli/);
  for (const field of [/^salary/, /^bonus/]) await tick(owner, "Fields", field);
  await owner.getByLabel("Let them pass on a narrower grant").click();
  await button(owner, "Sign and grant").click();

  await openTab(holder, "Grants");
  await button(holder, "Pass on").click();
  await holder.getByLabel("To", { exact: true }).selectOption({ index: 1 });
  await expect(holder.getByRole("checkbox", { name: /^salary/ })).toBeDisabled();
  await tick(holder, "Fields", /^bonus/);
  await button(holder, "Pass it on").click();
  await expect(owner.getByText("Passed on by Eli")).toBeVisible();
  for (const tab of ["Fields", "Grants"]) await openTab(owner, tab);
  await expect(owner.getByRole("region", { name: "Who read it lately" })).toContainText("Eli");
  await expectAccessible(owner);

  await button(owner, "View as…").click();
  await owner.getByLabel("Member").selectOption(`Sam (${sam.email})`);
  await expect(owner.getByRole("gridcell", { name: "7,310,002" })).toBeVisible();
  await expect(owner.getByRole("columnheader", { name: /name|salary/ })).toHaveCount(0);
  await owner.keyboard.press("Escape");

  await openTab(owner, "Settings");
  await button(owner, "Rotate").click();
  await expect(owner.getByRole("group", { name: "What you sign" })).toContainText("An envelope");
  await button(owner, "Sign and rotate").click();
  await expect(owner.getByText("Version 2")).toBeVisible();
  await button(owner, "Hand over this dataset").click();
  await owner.getByLabel("New owner").selectOption(`Eli (${eli.email})`);
  await button(owner, "Sign the offer").click();

  await goTo(holder, "Inbox");
  await button(holder, "Review").click();
  await button(holder, "Sign and accept").click();
  await holder.getByLabel("Passphrase").fill(PASSPHRASE);
  await holder.getByLabel("Repeat it").fill(PASSPHRASE);
  await button(holder, "Create key").click();
  await button(holder, "Download recovery file").click();
  await button(holder, "Continue").click();
  await expect(holder.getByText("Owned by you")).toBeVisible();
  await expect(owner.getByText("No field is open to you")).toBeVisible();

  await owner.goto("/w/acme/admin");
  await button(owner, "Deactivate Eli").click();
  await expect(dialogOf(owner)).toContainText('They own "payroll"');
  await button(owner, "Deactivate member").click();
  await expect(holder.getByRole("grid")).toBeHidden();
});

test("the same from the command line", async ({ carrel }) => {
  const { fiona, eli, sam } = await team(carrel);
  const as = (user, line: string, ...more: string[]) => carrel.json([...line.split(" "), ...more], user, key);
  const query = '{"from":"payroll"}';

  await as(fiona, "envelope add payroll --to everyone --fields name --max-ttl 7d");
  expect(await as(sam, "request add payroll --fields name")).toMatchObject({ status: "approved" });
  await as(fiona, `grant add payroll --to ${eli.email} --fields department,bonus --pass-to everyone`);
  await as(eli, `grant pass payroll --to ${sam.email} --fields bonus --where department=Support`);
  expect(await as(fiona, "dataset rotate payroll")).toMatchObject({ keyVersion: 2 });
  const seen = await as(sam, "query", query);
  expect(seen.rows.at(-1)).toEqual(["Ed", "Support", 5530007]);
  expect(await as(fiona, `query --as ${sam.email}`, query)).toEqual(seen);
  expect(await as(fiona, "grant reads payroll")).toMatchObject([{ person: { email: sam.email }, queries: 1 }]);

  await as(fiona, `member remove ${eli.email}`);
  expect(JSON.stringify(await as(sam, "query", query))).not.toMatch(BONUSES);
  await as(fiona, `dataset hand-over payroll --to ${sam.email}`);
  expect(await as(sam, "dataset accept payroll")).toMatchObject({ keyVersion: 3 });
  expect(await as(sam, "envelope list payroll")).toMatchObject([{ holders: [sam.email], fields: ["name"] }]);
});
