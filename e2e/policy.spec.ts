import { writeFile } from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, goTo, openTab } from "./support/upload";

test("an admin mends a draft, tries it, meets another's version, saves and restores", async ({ carrel, browser }) => {
  const ada = await carrel.addUser("ada@acme.example", "acme", true);
  const command = (...args: string[]) => carrel.json(args, ada);
  const room = await command("room", "create", "Planning");
  await command("ask", room.id, "Which datasets are there?");
  const page = await signIn(browser, ada);
  const dialog = page.getByRole("dialog");
  const cedar = page.getByRole("textbox", { name: "Cedar policy" });
  const status = page.getByRole("tabpanel").getByRole("status");

  await goTo(page, "Policy");
  await cedar.click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(
    '@id("quiet") @reason("Hush 🤫") forbid (principal, action, resource) when { gent == "analyst" };',
  );
  await expect(status).toHaveText("1 error to mend");
  await expect(button(page, "Save…")).toBeDisabled();
  await expectAccessible(page);
  await page.getByRole("button", { name: /column 76: invalid variable/ }).click();
  await page.keyboard.insertText("context.a");
  await expect(page.getByRole("list", { name: "Problems" })).toBeHidden();
  await button(page, "Add an example").first().click();
  await page.getByRole("menuitem", { name: "Cap the rows of a query" }).click();

  await goTo(page, "Agents");
  await goTo(page, "Policy");
  await expect(status).toHaveText(/Unsaved draft/);
  await button(page, "Dry run").click();
  await expect(dialog.getByRole("listitem")).toHaveText([/Allow.*Deny.*By the policy quiet: Hush/]);
  await expectAccessible(page);
  await button(dialog, "Keep editing").click();

  const rules = path.join(carrel.scratch, "team.rules");
  await writeFile(rules, 'rule watch: notify exec "list_datasets"\n');
  expect((await command("policy", "dry-run", "--rules", rules)).changes).toMatchObject([
    { after: { terms: ["noted by watch"] } },
  ]);
  expect(await command("policy", "set", "--rules", rules, "--note", "Watch")).toEqual({ version: 1, warnings: [] });
  await expect(page.getByText(/saved version 1 while you were editing/)).toBeVisible();
  await expect(button(page, "Save…")).toBeDisabled();
  await button(page, "See what changed").click();
  await expect(dialog.locator("ins")).toHaveText([/rule watch/]);
  await button(dialog, "Carry on with my draft").click();
  await button(page, "Save…").click();
  await dialog.getByLabel("Note").fill("Quiet the analyst");
  await button(dialog, "Save and apply").click();
  await expect(status).toHaveText("Version 2 is in force");
  expect(await command("policy", "show")).toMatchObject({
    cedar: expect.stringMatching(/context.agent == "analyst"[^]*cap-rows/),
    rules: expect.stringContaining("rule watch"),
  });

  await openTab(page, "Reference");
  await expect(page.getByRole("list", { name: "Parameters of query" })).toContainText("sensitive");
  await expectAccessible(page);
  await openTab(page, "Versions");
  await expect(page.getByRole("tabpanel").getByRole("listitem")).toHaveText([/Quiet.*In force/, /Watch/, /default/]);
  await button(page, "View version 0").click();
  await button(dialog, "Restore as a draft").click();
  await button(page, "Save…").click();
  await expect(dialog.locator("del").first()).toContainText("quiet");
  await button(dialog, "Save and apply").click();
  await expect(status).toHaveText("Version 3 is in force");
  expect(await command("policy", "show")).toMatchObject({ rules: "", cedar: expect.not.stringContaining("quiet") });
});
