import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button } from "./support/upload";

test("the operator creates, limits, suspends, exports and deletes a workspace", async ({ carrel, browser, page }) => {
  const save = async (from: typeof page, click: () => Promise<void>) => {
    const [download] = await Promise.all([from.waitForEvent("download"), click()]);
    const file = path.join(carrel.scratch, download.suggestedFilename());
    await download.saveAs(file);
    return file;
  };
  const unzipped = async (file: string) => Buffer.concat(Object.values(unzipSync(await fs.readFile(file)))).toString();
  await page.goto(/http\S+setup\?token=\S+/.exec(carrel.output())[0]);
  await page.getByLabel("Your name").fill("Ada");
  await page.getByLabel("Email").fill("ada@acme.example");
  await page.getByLabel("Password").fill("a long password");
  await page.getByLabel("Workspace name").fill("Acme");
  await page.getByLabel("Add a sample company").uncheck();
  await button(page, "Create account").click();
  await page.waitForURL("**/w/acme");

  await page.goto(`${carrel.url}/operator/workspaces`);
  const dialog = page.getByRole("dialog");
  const row = page.getByRole("listitem").filter({ hasText: "Kite Works" });
  const choose = async (name: string) => {
    await button(page, "Manage kite-works").click();
    await page.getByRole("menuitem", { name }).click();
  };
  await button(page, "New workspace").click();
  await dialog.getByLabel("Workspace name").fill("Kite Works");
  await button(dialog, "Create workspace").click();
  await expect(dialog.getByLabel("Invite link")).toHaveValue(/\/invite\/\S+/);
  await button(dialog, "Done").click();
  await choose("Quotas");
  await dialog.getByLabel("Members", { exact: true }).selectOption("Limited");
  await dialog.getByLabel("Members: At most").fill("3");
  await expectAccessible(page);
  await button(dialog, "Save quotas").click();
  await expect(row).toContainText("0 of 3 members");

  const ben = await carrel.addUser("ben@kites.example", "kite-works", true);
  const notes = path.join(carrel.scratch, "notes.md");
  await fs.writeFile(notes, "Private words");
  const room = await carrel.json(["room", "create", "Notes", "--from", notes], ben);
  const limits = await carrel.json([
    "workspace",
    "quota",
    "kite-works",
    "--storage-megabytes",
    "9",
    "--monthly-tokens",
    "none",
  ]);
  expect(limits.ownQuotas).toEqual({ members: 3, storageMegabytes: 9, monthlyTokens: null });
  const bens = await signIn(browser, ben);
  await bens.goto("/w/kite-works/admin/export");
  await expect(bens.getByRole("region", { name: "Quotas" })).toContainText("1 MB of 9 MB");
  await expectAccessible(bens);
  const shared = await unzipped(await save(bens, () => button(bens, "Download the export").click()));
  expect(shared).toContain("ben@kites.example");
  expect(shared).not.toContain("Private words");

  await bens.goto(room.url);
  await expect(bens.getByRole("textbox", { name: "Document" })).toContainText("Private words");
  await choose("Suspend");
  await button(dialog, "Suspend workspace").click();
  await expect(row).toContainText("Suspended");
  await expect(bens.getByRole("heading", { name: "This workspace is suspended" })).toBeVisible();
  await expectAccessible(bens);
  await expectAccessible(page);
  const out = path.join(carrel.scratch, "all.zip");
  await carrel.json(["workspace", "export", "kite-works", "--out", out, "--everything"]);
  expect(await unzipped(out)).toContain("Private words");
  await carrel.json(["workspace", "resume", "kite-works"]);
  await button(bens, "Try again").click();
  await expect(bens.getByRole("textbox", { name: "Document" })).toContainText("Private words");

  await choose("Delete");
  await expect(button(dialog, "Delete workspace")).toBeDisabled();
  await dialog.getByLabel("Type kite-works to confirm").fill("kite-works");
  await button(dialog, "Delete workspace").click();
  await expect(dialog).toBeHidden();
  await expect(row).toHaveCount(0);
  await bens.goto("/");
  await expect(bens.getByRole("heading", { name: "You are in no workspace" })).toBeVisible();

  await page.getByRole("link", { name: "Journal" }).click();
  await expect(page.getByText("Ada deleted the workspace “kite-works”")).toBeVisible();
  await expectAccessible(page);
  const journal = await save(page, () => button(page, "Download all").click());
  expect(await carrel.json(["journal", "verify", journal])).toMatchObject({ ok: true });

  expect((await carrel.json(["workspace", "create", "spare"])).inviteUrl).toContain(`${carrel.url}/invite/`);
  await carrel.json(["workspace", "delete", "spare", "--confirm", "spare"]);
  expect(await carrel.json(["workspace", "list"])).toMatchObject([{ slug: "acme", status: "active" }]);
});
