import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { BONUSES, PAYROLL } from "../test/payroll";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { ask, openBlocks } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { button, goTo, PASSPHRASE } from "./support/upload";

const POLICY = `@id("allow-all") permit (principal, action, resource);
@id("check-queries") @decision("step_up") @reason("Queries are checked this week.")
forbid (principal, action == Action::"query", resource);
@id("few-rows") @decision("modify") @cap("limit: 50")
forbid (principal, action == Action::"query", resource);`;

test("a query that the policy steps up waits for its asker, and its run's page shows what was decided", async ({
  carrel,
  browser,
}) => {
  const root = await carrel.addUser("root@acme.example", "acme", true);
  const fiona = await carrel.addUser("fiona@acme.example", "acme");
  const file = path.join(carrel.scratch, "payroll.csv");
  await fs.writeFile(file, PAYROLL);
  await carrel.json(["dataset", "add", file, "--name", "payroll"], fiona, { CARREL_PASSPHRASE: PASSPHRASE });
  const room = await carrel.json(["room", "create", "Planning", "--everyone"], fiona);
  const saved = await fetch(new URL("/api/trpc/policy.save", room.url), {
    method: "POST",
    headers: { authorization: `Bearer ${root.apiKey}`, "content-type": "application/json" },
    body: JSON.stringify({ cedar: POLICY, rules: "" }),
  });
  expect(saved.status).toBe(200);

  const page = await signIn(browser, fiona);
  await page.goto(room.url);
  await ask(page, "@analyst average bonus by department");
  await expect(openBlocks(page)).toContainText("Waiting for approval by you");
  await expect(page.getByRole("navigation").getByRole("link", { name: "Inbox" })).toContainText("1 waiting");
  await button(page, "Review").click();
  await expect(page.getByRole("dialog")).toContainText("Queries are checked this week.");
  await page.keyboard.press("Escape");

  await goTo(page, "Inbox");
  const card = page.locator("[data-approval-id]");
  await expect(card).toContainText("average bonus by department");
  await expect(card.getByRole("group", { name: "Parameters" })).toContainText(/payroll.*bonus.*limit50/);
  await expectAccessible(page);
  await button(card, "Approve").click();
  await expect(card).toContainText("Approved by you");

  await card.getByRole("link", { name: "Planning" }).click();
  await expect(openBlocks(page)).toContainText("7,310,004");
  await expect(openBlocks(page)).toContainText("The policy few-rows capped limit at 50.");
  await openBlocks(page).locator("summary", { hasText: "steps" }).click();
  await page.getByRole("link", { name: "Open run" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "Stepped up" })).toContainText(
    /check-queries.*Approved by you/,
  );
  await expect(page.getByText("Succeeded")).toBeVisible();
  await expectAccessible(page);

  const admin = await signIn(browser, root);
  await admin.goto(page.url());
  await expect(admin.getByText("The rest of this run is sealed")).toBeVisible();
  await expect(admin.getByText("Stepped up")).toBeVisible();
  expect(await admin.content()).not.toMatch(BONUSES);

  const held = await carrel.json(["ask", room.id, "total bonus"], fiona);
  expect(held).toMatchObject({ status: "waiting", held: { kind: "approval" } });
  await carrel.json(["approval", "decline", held.approvalId, "--note", "Not today"], fiona);
  expect((await carrel.json(["run", "wait", held.runId], fiona)).answer).toContain("Not today");
});
