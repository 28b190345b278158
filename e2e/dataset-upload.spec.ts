import path from "node:path";
import { expect } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { bodyRows, dialog, exported, signed, tick } from "./support/dataset-page";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, chooseFile, createOwnerKey, goTo, startUpload } from "./support/upload";

test("a file is corrected before it is confirmed, and one that is left is discarded", async ({ carrel, browser }) => {
  const user = await carrel.addUser("fiona@acme.example", "acme");
  const page = await signIn(browser, user);
  const lines = Array.from({ length: 120 }, (_, at) => `${at + 1};03/04/2025;Town ${at + 1}`);
  const visits = ["n;day;place", ...lines].join("\n");

  for (const leave of [() => goTo(page, "Inbox"), () => page.goto("/w/acme/inbox")]) {
    const uploaded = page.waitForResponse(/\/api\/uploads/);
    await startUpload(page, "visits.csv", visits);
    const { uploadId } = await (await uploaded).json();
    const previewStatus = async () => {
      const init = { headers: { authorization: `Bearer ${user.apiKey}` }, data: { uploadId, options: {} } };
      return (await page.request.post("/api/trpc/datasets.preview", init)).status();
    };
    await expect(page.getByText("visits.csv has 120 rows")).toBeVisible();
    expect(await previewStatus()).toBe(200);
    await leave();
    await expect.poll(previewStatus).toBe(404);
  }

  await startUpload(page, "empty.csv", "");
  await expect(page.getByText('"empty.csv" is empty.')).toBeVisible();
  await button(page, "Choose another file").click();
  await chooseFile(button(page, "Choose a file"), "visits.csv", visits);
  await expect(button(page, "Create dataset")).toBeDisabled();
  await expectAccessible(page);
  await page.getByRole("radio", { name: /month first/i }).check();
  await expect(bodyRows(page).first()).toContainText("2025-03-04");
  await page.getByRole("radio", { name: /day first/i }).check();
  await expect(bodyRows(page).first()).toContainText("2025-04-03");

  await page.getByLabel("Type of place").selectOption("Whole number");
  await expect(page.getByText(/Line 2 has "Town 1"/)).toBeVisible();
  await expect(button(page, "Create dataset")).toBeDisabled();
  await page.getByLabel("Type of place").selectOption("Text");
  await tick(page, "Lock place").check();
  await page.getByLabel("Name of field 3").fill("town");
  await page.keyboard.press("Enter");
  await expect(signed(page)).toContainText("town (locked)");
  await button(page, "Create dataset").click();
  await createOwnerKey(page, path.join(carrel.scratch, "recovery.txt"));

  await expect(page.getByRole("columnheader", { name: "Locked town" })).toBeVisible();
  await expect(page.getByText(/^1–\d+ of 120 rows$/)).toBeVisible();
  const grid = page.getByRole("grid");
  await grid.press("Control+End");
  await expect(page.getByRole("gridcell", { name: "Town 120" })).toBeInViewport();
  await expect(page.getByRole("gridcell", { name: "Town 120" })).toHaveId(
    await grid.getAttribute("aria-activedescendant"),
  );
  expect(await bodyRows(page).count()).toBeLessThan(40);
  await button(page, "n").click();
  await grid.press("Enter");
  await expect(bodyRows(page).first()).toHaveText("1202025-04-03Town 120");

  await button(page, "Filter").click();
  await page.getByLabel("At most").fill("many");
  await button(page, "Add filter").click();
  await expect(page.getByText('"n" holds whole numbers, not "many".')).toBeVisible();
  await page.getByLabel("At most").fill("30");
  await button(page, "Add filter").click();
  await button(page, "Filter").click();
  await dialog(page).getByLabel("Field").selectOption("town");
  await page.getByLabel("Value").fill("town 3");
  await button(page, "Add filter").click();
  await expect(bodyRows(page)).toHaveText([/Town 30$/, /Town 3$/]);
  expect(await exported(page)).toBe("\uFEFFn,day,town\r\n30,2025-04-03,Town 30\r\n3,2025-04-03,Town 3\r\n");
  await button(page, "Remove: n is at most 30").click();
  await expect(page.getByText("11 rows")).toBeVisible();
});
