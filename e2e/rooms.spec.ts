import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });
const saved = (page: Page) => expect(page.getByText("Saved", { exact: true })).toBeVisible();

async function newRoom(page: Page, title: string) {
  await page.getByRole("main").getByRole("button", { name: "New room" }).click();
  await expect(documentOf(page)).toBeVisible();
  await page.getByLabel("Title").fill(title);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: title })).toBeVisible();
}

test("two people write together, until one may only view and then loses access", async ({ carrel, browser }) => {
  const ada = await signIn(browser, await carrel.addUser("ada@acme.example", "acme"));
  const ben = await signIn(browser, await carrel.addUser("ben@acme.example", "acme"));
  await expect(ada.getByRole("heading", { name: "No rooms yet" })).toBeVisible();
  await newRoom(ada, "Launch plan");
  await ada.keyboard.type("## Goals\n/task\nShip it");
  await expect(documentOf(ada).getByRole("heading", { name: "Goals" })).toBeVisible();
  await expect(documentOf(ada).getByRole("checkbox")).toBeVisible();

  await ben.goto(ada.url());
  await expect(ben.getByText("This room is not open to you")).toBeVisible();
  await ada.getByRole("button", { name: "Share" }).click();
  await ada.getByLabel("Person").selectOption({ index: 1 });
  await ada.getByRole("button", { name: "Add" }).click();
  await expect(ada.getByLabel(/Access for ben/i)).toHaveValue("editor");
  await expectAccessible(ada);
  await ada.keyboard.press("Escape");

  await documentOf(ben).getByText("Goals").click();
  await documentOf(ada).locator("p", { hasText: "Ship it" }).click();
  await Promise.all([ben, ada].map((page) => page.keyboard.press("End")));
  await Promise.all([ben.keyboard.type(" for May"), ada.keyboard.type(" on time")]);
  for (const page of [ada, ben]) {
    await expect(documentOf(page)).toContainText(/Goals for May.*Ship it on time/);
    await saved(page);
  }
  await expect(ada.locator("h2 [data-caret]")).toHaveAttribute("data-caret", /^ben$/i);
  await expect(ben.getByRole("button", { name: /Also here: ada/i })).toBeVisible();
  await expect(ben.getByLabel("Title")).toHaveValue("Launch plan");
  await expectAccessible(ada);

  await ada.getByRole("button", { name: "Share" }).click();
  await ada.getByLabel(/Access for ben/i).selectOption("Can view");
  await expect(ben.getByText("View only")).toBeVisible();
  await expect(documentOf(ben)).toHaveAttribute("contenteditable", "false");
  await ben.reload();
  await expect(documentOf(ben)).toContainText("Ship it on time");
  await expectAccessible(ben);
  await expect(ben.getByText("Your last edits were not saved")).toBeHidden();

  await ada.getByLabel(/Access for ben/i).selectOption("Remove");
  await expect(ben.getByRole("heading", { name: "You no longer have access to this room" })).toBeVisible();
  await expect(ben.getByText("Ship it")).toBeHidden();
});

test("what was called saved survives a kill, and what was typed meanwhile follows (P9)", async ({
  carrel,
  browser,
}) => {
  const page = await signIn(browser, await carrel.addUser("ada@acme.example", "acme"));
  await newRoom(page, "Notes");
  await page.keyboard.type("before");
  const closed = await page.context().newPage();
  await closed.goto("/w/acme");
  await newRoom(closed, "Closed at the kill");
  await closed.keyboard.type("acknowledged");
  await saved(closed);
  await carrel.kill();
  const closedUrl = closed.url();
  await closed.close();
  await page.keyboard.type(" during");
  await expect(page.getByText("This room is offline")).toBeVisible();
  await expect(page.getByText("Not saved")).toBeVisible();
  const warning = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await warning).type()).toBe("beforeunload");
  await (await warning).dismiss();

  await carrel.start();
  await saved(page);
  await page.getByRole("button", { name: "Room actions" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "Export as Markdown" }).click();
  expect((await download).suggestedFilename()).toBe("Notes.md");
  expect(await fs.readFile(await (await download).path(), "utf8")).toMatch(/^(# Notes\n\n)?before during\n?$/);
  await page.goto(closedUrl);
  await expect(documentOf(page)).toHaveText("acknowledged");
  await page.getByRole("button", { name: "History" }).click();
  await expect(page.getByRole("button", { name: /Latest edits.*ada/i })).toBeVisible();
});

test("a question is asked once, whether picked from the menu, typed or pasted", async ({ carrel, browser }) => {
  const user = await carrel.addUser("ada@acme.example", "acme");
  const file = path.join(carrel.scratch, "orders.csv");
  await fs.writeFile(file, "region,amount\nNorth,10\nNorth,30\nSouth,7\n");
  await carrel.json(["dataset", "add", file, "--name", "orders"], user, { CARREL_PASSPHRASE: "a long passphrase" });
  const page = await signIn(browser, user);
  await newRoom(page, "Orders");
  const answers = page.locator("[data-block-state=open]");

  await documentOf(page).click();
  await page.keyboard.type("@");
  await expect(page.getByRole("option", { name: /analyst.*not a language model/ })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.type("\ntotal amount by region\n");
  await expect(answers.nth(0).getByRole("row", { name: "North 40" })).toBeVisible();
  await page.keyboard.type("@analyst average amount by region\n");
  await expect(answers.nth(1).getByRole("row", { name: "North 20" })).toBeVisible();
  await page.keyboard.insertText("@analyst maximum amount by region");
  await page.keyboard.press("Enter");
  await expect(answers.nth(2).getByRole("row", { name: "North 30" })).toBeVisible();

  await documentOf(page).locator("> p", { hasText: "total amount" }).click();
  await page.keyboard.press("End");
  await page.keyboard.type("\nA note");
  await expect(documentOf(page).locator("> .node-sealedBlock + p").first()).toHaveText("A note");
  await expect(documentOf(page).locator("> .node-sealedBlock")).toHaveCount(3);

  await answers.first().getByRole("button", { name: "Edit this answer" }).click();
  await answers.first().getByRole("textbox").fill("North **leads**.");
  await answers.first().getByRole("button", { name: "Save" }).click();
  await expect(answers.first().locator("strong")).toHaveText("leads");
  await expectAccessible(page);

  await documentOf(page).locator("> p").last().click();
  await page.keyboard.insertText(`@analyst ${"very ".repeat(4001)}long`);
  await page.keyboard.press("Enter");
  await expect(page.getByText("A question can be at most 20,000 characters long.")).toBeVisible();
  await expect(documentOf(page).locator("> .node-sealedBlock")).toHaveCount(3);
});
