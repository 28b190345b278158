import path from "node:path";
import { type Browser, expect, type Page } from "@playwright/test";
import type { Carrel } from "./carrel";
import { signIn } from "./sign-in";
import { recordTraffic } from "./traffic";
import { button, createOwnerKey, goTo, startUpload } from "./upload";

export interface Table {
  csv: string;
  name: string;
  locked: string;
  /** What the two colleagues are granted from the start. */
  shared: string[];
}

export const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });
export const openBlocks = (page: Page) => page.locator('[data-block-state="open"]');
export const sealedBlocks = (page: Page) => page.locator('[data-block-state="sealed"]');

export async function ask(page: Page, line: string) {
  await documentOf(page).locator("> p").last().click();
  await page.keyboard.type(line);
  await page.keyboard.press("Enter");
}

async function uploadAndGrant(page: Page, { csv, name, locked, shared }: Table, recoveryFile: string) {
  await startUpload(page, `${name}.csv`, csv);
  await page.getByRole("checkbox", { name: `Lock ${locked}`, exact: true }).click();
  await button(page, "Create dataset").click();
  await createOwnerKey(page, recoveryFile);

  await button(page, "Grant access").click();
  const dialog = page.getByRole("dialog");
  await button(dialog, "Every current member").click();
  for (const field of shared) await dialog.getByRole("checkbox", { name: field, exact: true }).click();
  await button(dialog, "Sign and grant").click();
  await expect(dialog).toBeHidden();
}

/**
 * Three people, signed in at once. The owner has uploaded the table, locked a field and granted some others, and is in
 * the inbox. The asker and the third person are in one room.
 */
export async function gatherTeam(carrel: Carrel, browser: Browser, table: Table) {
  const users = {
    owner: await carrel.addUser("fiona@acme.example", "acme"),
    asker: await carrel.addUser("eli@acme.example", "acme"),
    third: await carrel.addUser("sam@acme.example", "acme", true),
  };
  const traffic = { asker: recordTraffic(), third: recordTraffic() };
  const owner = await signIn(browser, users.owner);
  const asker = await signIn(browser, users.asker, { beforehand: traffic.asker.start });
  const third = await signIn(browser, users.third, { beforehand: traffic.third.start });
  await uploadAndGrant(owner, table, path.join(carrel.scratch, "recovery.txt"));
  await goTo(owner, "Inbox");

  const room = await carrel.json(["room", "create", "Planning", "--everyone"], users.asker);
  for (const page of [asker, third]) {
    await page
      .getByRole("main")
      .getByRole("link", { name: /Planning/ })
      .click();
    await expect(documentOf(page)).toBeVisible();
  }
  return { users, traffic, owner, asker, third, room };
}

/** The one request that is waiting in the owner's open inbox, which it reached without a reload. */
export async function approve(owner: Page, shown: RegExp) {
  const request = owner.locator("[data-request-id]").filter({ has: button(owner, "Approve") });
  await expect(request).toContainText(shown);
  await button(request, "Approve").click();
  await expect(request).toBeHidden();
}
