import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { PAYROLL } from "../test/payroll";
import { smtpListener } from "../test/smtp-listener";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, goTo } from "./support/upload";

test("a draft is stated with a scope, mailed, previewed as the owner narrows it, and withdrawn", async ({
  install,
  browser,
}) => {
  const smtp = await smtpListener();
  try {
    const carrel = await install({ env: { ...smtp.env, CARREL_PASSPHRASE: "a long passphrase" } });
    await carrel.start();
    const [fiona, eli] = [
      await carrel.addUser("fiona@acme.example", "acme"),
      await carrel.addUser("eli@acme.example", "acme"),
    ];
    const file = path.join(carrel.scratch, "payroll.csv");
    await fs.writeFile(file, PAYROLL);
    await carrel.json(["dataset", "add", file, "--name", "payroll", "--lock", "salary"], fiona);
    await carrel.json(["grant", "add", "payroll", "--to", eli.email, "--fields", "department"], fiona);
    const room = await carrel.json(["room", "create", "Private"], eli);
    const { runId, requestId } = await carrel.json(["ask", room.id, "total bonus in Sales"], eli);
    const [owner, asker] = [await signIn(browser, fiona), await signIn(browser, eli)];
    for (const page of [owner, asker]) await goTo(page, "Inbox");

    const draft = asker.getByRole("form", { name: "State your request for payroll" });
    await expect(button(draft, "Remove Sales")).toBeVisible();
    await expect(owner.getByText("No requests yet")).toBeVisible();
    await button(draft, "Add Support").click();
    await draft.getByLabel("Reason").fill("For the budget");
    await button(draft, "Send request").click();

    const card = owner.locator("[data-request-id]");
    const preview = card.getByRole("group", { name: "What this exposes" });
    await expect(card).toContainText(/Expires in 14 days.*For the budget/);
    await expect(preview).toContainText(/2 fields on 3 of 5 rows.*New to eli: bonus. Readable already: department/i);
    await expect(preview.getByRole("row", { name: "Support 5,530,007" })).toBeVisible();
    await expect.poll(() => smtp.received).toMatchObject([{ to: [fiona.email] }]);
    await carrel.json(["request", "add", "payroll", "--fields", "bonus", "--where", "department=Support"], eli);
    await card.getByText("also answers 1 more request").click();
    await expectAccessible(owner);
    await button(card, "Adjust").click();
    await button(card, "Remove Support").click();
    await expect(preview).toContainText("2 fields on 2 of 5 rows");
    await expect(preview.getByRole("row")).toHaveText([/department/, /Sales.*6,420,001/, /Sales.*6,420,005/]);
    const shown = await carrel.run(["request", "show", requestId, "--where", "department=Support"], fiona);
    expect(shown.stdout).toMatch(/For the budget.*2 fields on 1 of 5 rows.*Support +5530007/s);
    expect(await carrel.json(["request", "show", requestId], eli)).toMatchObject({ status: "pending", preview: null });

    await button(asker.locator(`[data-request-id="${requestId}"]`), "Withdraw").click();
    await button(asker, "Withdraw request").click();
    await expect(card).toHaveText([/Waiting.*1 of 5 rows/, /Withdrawn/]);
    expect((await carrel.json(["run", "wait", runId], eli)).answer).toContain("was withdrawn");

    await owner.goto(`${carrel.url}/w/acme/settings`);
    const choice = owner.getByRole("checkbox", { name: /Email me/ });
    await choice.click();
    await expect(owner.getByText("Emails about requests are off")).toBeVisible();
    await expect(choice).not.toBeChecked();
  } finally {
    for (const context of browser.contexts()) await context.close();
    await smtp.close();
  }
});
