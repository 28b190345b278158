import { EventEmitter, once } from "node:events";
import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { parseRecoveryFile, recoveryFileText } from "../lib/owner-key/recovery-file";
import { newSeed } from "../lib/owner-key/seed";
import { expectAccessible } from "./support/accessibility";
import { bodyRows, dialog, exported, PAYROLL, signed, tick } from "./support/dataset-page";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, chooseFile, createOwnerKey, goTo, openTab, PASSPHRASE, startUpload } from "./support/upload";

const access = (page: Page, name: string) =>
  page.getByRole("region", { name: "Your access" }).getByRole("group", { name });
const remembered = (page: Page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("carrel.owner-key.")));

test("an owner uploads, locks, grants, narrows, denies and revokes, and her key never leaves her browser", async ({
  carrel,
  browser,
}) => {
  const sent: string[] = [];
  const fiona = await signIn(browser, await carrel.addUser("fiona@acme.example", "acme"), {
    beforehand(page) {
      page.on("request", (request) =>
        sent.push(request.url(), JSON.stringify(request.headers()), request.postData() ?? ""),
      );
      page.on("websocket", (socket) => socket.on("framesent", ({ payload }) => sent.push(String(payload))));
    },
  });
  const eli = await signIn(browser, await carrel.addUser("eli@acme.example", "acme", true));
  const recoveryFile = path.join(carrel.scratch, "recovery.txt");

  await test.step("upload, with a lock and a new owner key", async () => {
    await startUpload(fiona, "payroll.csv", PAYROLL);
    await expect(fiona.getByText("Suggested").first()).toBeVisible();
    await expect(tick(fiona, "Lock salary")).not.toBeChecked();
    await tick(fiona, "Lock salary").check();
    await expect(signed(fiona)).toContainText("salary (locked)");
    await button(fiona, "Create dataset").click();
    await fiona.getByLabel("Passphrase").fill(PASSPHRASE);
    await fiona.getByLabel("Repeat it").fill("something else");
    await button(fiona, "Create key").click();
    await expect(fiona.getByText("The two passphrases differ.")).toBeVisible();
    await createOwnerKey(fiona, recoveryFile);
    await expect(bodyRows(fiona).first()).toContainText("9,173,451");
    expect(await remembered(fiona)).toEqual([]);
  });

  await test.step("an admin without a grant reads nothing", async () => {
    await goTo(eli, "Datasets");
    await expect(eli.getByText("No access")).toBeVisible();
    await eli.getByRole("link", { name: /^payroll/ }).click();
    await expect(eli.getByText("No field is open to you")).toBeVisible();
    await expect(eli.getByRole("tab")).toHaveText(["Rows", "Fields", "Grants"]);
  });

  await test.step("a grant with a scope", async () => {
    await button(fiona, "Grant access").click();
    await tick(fiona, /^Eli/).check();
    await tick(fiona, "name").check();
    await tick(fiona, "salary").check();
    await expect(fiona.getByText("This gives a locked field")).toBeVisible();
    await tick(fiona, "salary").uncheck();
    await fiona.getByLabel("Add a condition").selectOption("department");
    await expect(button(fiona, "Sign and grant")).toBeDisabled();
    await button(fiona, "Add Sales").click();
    await fiona.getByLabel("Values of department").fill("engineering");
    await expect(fiona.getByText("No row has exactly “engineering”.")).toBeVisible();
    await button(fiona, "Add Engineering").click();
    await expect(tick(fiona, "department")).toBeChecked();
    await expect(signed(fiona).getByRole("definition")).toContainText([
      "eli@acme.example",
      /^namedepartment$/,
      "Only where department is Engineering or Sales",
    ]);
    await expect(signed(fiona)).toContainText("This scope holds 4 rows now.");
    await expectAccessible(fiona);
    await button(fiona, "Sign and grant").click();

    await expect(bodyRows(eli)).toHaveText(["AdaEngineering", "BoEngineering", "CySales", "DiSales"]);
    await expect(access(eli, "Your rows")).toContainText("Only where department is Engineering or Sales");
    await expect(access(eli, "Withheld")).toContainText("levelbonusrating");
    await expect(access(eli, "Locked")).toHaveText("LockedsalaryLocked by Fiona, and cannot be requested.");
    await expect(button(eli, "Request the rest")).toBeVisible();
    await expectAccessible(eli);
  });

  await test.step("a request, approved more narrowly", async () => {
    await fiona.goto("/w/acme/inbox");
    await expect(fiona.getByText("No requests yet")).toBeVisible();
    await button(eli, "Request access").click();
    await expect(tick(eli, "salary")).toBeDisabled();
    await expect(eli.getByRole("option", { name: "salary (locked)" })).toBeDisabled();
    await tick(eli, "bonus").check();
    await tick(eli, "rating").check();
    await eli.getByLabel("Reason").fill("For the <b>budget</b>");
    await button(eli, "Send request").click();
    await expect(eli.getByText("Your request is waiting for Fiona.")).toBeVisible();

    const request = fiona.locator("[data-request-id]");
    await expect(request).toContainText("For the <b>budget</b>");
    await button(request, "Adjust").click();
    await tick(request, "rating").uncheck();
    await request.getByLabel("Add a condition").selectOption("level");
    await request.getByLabel("level from").fill("40");
    await expect(signed(request)).toContainText("No row is in this scope now");
    await request.getByLabel("level from").fill("4");
    await expect(request.getByLabel("Duration").getByRole("option").last()).toHaveText("30 days");
    await request.getByLabel("Duration").selectOption("1 day");
    await expect(signed(request).getByRole("definition")).toContainText([/^levelbonus$/, "level is at least 4"]);
    await expectAccessible(fiona);
    await button(request, "Approve").click();

    const shownExpiry = await signed(dialog(fiona)).locator("time").getAttribute("datetime");
    await fiona.getByLabel("Passphrase").fill("not the passphrase");
    await button(fiona, "Unlock and sign").click();
    await expect(fiona.getByText("That passphrase does not unlock your owner key.")).toBeVisible();
    await expectAccessible(fiona);
    await fiona.getByLabel("Passphrase").fill(PASSPHRASE);
    await tick(fiona, "Remember the key").check();
    await button(fiona, "Unlock and sign").click();

    await expect(bodyRows(eli)).toHaveText([
      "AdaEngineering57,310,002",
      "BoEngineeringHiddenHidden",
      "CySales46,420,001",
      "DiSalesHiddenHidden",
    ]);
    await expect(access(eli, "Partly shown")).toContainText([
      "namedepartmentOnly where department is Engineering or Sales",
      "levelbonusOnly where level is at least 4",
    ]);
    expect(await exported(eli)).toContain("Bo,Engineering,(hidden),(hidden)\r\nCy,Sales,4,6420001\r\n");
    await expect(eli.getByText('Withheld: "salary" and "rating". Cells of "level" and "bonus" outside')).toBeVisible();
    await button(eli, "Close").click();
    await button(eli, "bonus").click();
    await expect(bodyRows(eli)).toHaveText([/^Cy/, /^Ada/]);
    await expect(eli.getByText("2 rows")).toBeVisible();
    await openTab(eli, "Grants");
    const grant = eli.getByRole("listitem").filter({ hasText: "From a request" });
    await expect(grant.locator("time")).toHaveAttribute("datetime", shownExpiry);
    expect(Date.parse(shownExpiry) - Date.now()).toBeLessThanOrEqual(86_400_000);
  });

  await test.step("a denial, with a note", async () => {
    await openTab(eli, "Fields");
    await expect(button(eli, "Request salary")).toHaveCount(0);
    await button(eli, "Request rating").click();
    await button(eli, "Send request").click();
    await button(fiona, "Deny").click();
    await fiona.getByLabel("Note").fill("Ask again after the reviews.");
    await button(fiona, "Deny request").click();
    await goTo(eli, "Inbox");
    await expect(eli.locator("[data-request-id]")).toHaveText([/Denied.*Ask again after the reviews/, /Approved/]);
    await eli.goBack();
  });

  await test.step("renewing with the remembered key, locking and revoking", async () => {
    await fiona.goto(eli.url());
    await openTab(fiona, "Grants");
    const direct = fiona.getByRole("listitem").filter({ hasText: "Granted directly" });
    const before = Date.parse(await direct.locator("time").getAttribute("datetime"));
    await expectAccessible(fiona);
    await direct.getByRole("button", { name: "Renew until" }).click();
    await expect(fiona.locator(`time[datetime="${new Date(before + 30 * 86_400_000).toISOString()}"]`)).toBeVisible();

    await openTab(fiona, "Fields");
    await button(fiona, "Lock bonus").click();
    await expect(fiona.getByText("This ends a grant, with all of its fields, for Eli.")).toBeVisible();
    await button(fiona, "Lock field").click();
    await expect(bodyRows(eli).first()).toHaveText("AdaEngineering");

    await openTab(fiona, "Grants");
    await button(direct, "Revoke").click();
    // The cells go on the notice alone, before any answer to a new query.
    const answers = new EventEmitter();
    const released = once(answers, "released");
    await eli.route("**/api/trpc/**", (route) => released.then(() => route.continue()));
    await button(fiona, "Revoke grant").click();
    await expect(eli.getByRole("grid")).not.toContainText("Ada");
    answers.emit("released");
    await expect(eli.getByText("No field is open to you")).toBeVisible();
    await expect(bodyRows(eli)).toHaveCount(0);
  });

  await test.step("forgetting the key, recovering it, and signing out", async () => {
    await openTab(fiona, "Settings");
    await expect(fiona.getByText("Remembered in this browser")).toBeVisible();
    await button(fiona, "Forget it here").click();
    expect(await remembered(fiona)).toEqual([]);
    await button(fiona, "Unlock").click();
    const recover = button(fiona, "Forgot it? Use your recovery file");
    await chooseFile(recover, "other.txt", recoveryFileText(newSeed(), "fiona@acme.example"));
    await expect(fiona.getByText("That recovery file holds another owner key")).toBeVisible();
    await tick(fiona, "Remember the key").check();
    await chooseFile(recover, "recovery.txt", await fs.readFile(recoveryFile, "utf8"));
    await expect(button(fiona, "Download recovery file")).toBeVisible();
    await button(fiona, "Change passphrase").click();
    for (const label of ["Passphrase", "Repeat it"])
      await fiona.getByLabel(label, { exact: true }).fill(`new ${PASSPHRASE}`);
    await button(fiona, "Change it").click();
    await expect(fiona.getByText("Changed your passphrase")).toBeVisible();
    expect(await remembered(fiona)).toHaveLength(1);

    await button(fiona, "Delete this dataset").click();
    await button(fiona, "Delete dataset").click();
    await expect(fiona.getByText("No datasets yet")).toBeVisible();
    await expect(eli.getByText("This dataset does not exist")).toBeVisible();
    await fiona.getByRole("button", { name: /Fiona/ }).click();
    await fiona.getByRole("menuitem", { name: "Sign out" }).click();
    await expect(button(fiona, "Sign in")).toBeVisible();
    expect(await remembered(fiona)).toEqual([]);
  });

  const seed = Buffer.from(parseRecoveryFile(await fs.readFile(recoveryFile, "utf8")));
  const everything = sent.join("\n");
  expect(everything).toContain('"ciphertext"');
  expect(everything).toContain('"token"');
  for (const secret of [
    PASSPHRASE,
    seed.toString("hex"),
    seed.toString("base64"),
    seed.toString("base64url"),
    seed.join(),
  ]) {
    expect(everything).not.toContain(secret);
  }
});
