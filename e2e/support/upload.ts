import { expect, type Locator, type Page } from "@playwright/test";

export const PASSPHRASE = "walnut-ledger-orbit-meadow";

export const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });

export const openTab = (page: Page, name: string) => page.getByRole("tab", { name }).click();

/** Follows a link in the sidebar. Unlike loading a page, this leaves the owner key unlocked. */
export const goTo = (page: Page, name: string) => page.getByRole("navigation").getByRole("link", { name }).click();

export async function chooseFile(opener: Locator, name: string, text: string) {
  const [chooser] = await Promise.all([opener.page().waitForEvent("filechooser"), opener.click()]);
  await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
}

export async function startUpload(page: Page, name: string, csv: string) {
  await goTo(page, "Datasets");
  await page.getByRole("link", { name: "Upload a dataset" }).click();
  await chooseFile(button(page, "Choose a file"), name, csv);
}

/** Answers the dialog that a first "Create dataset" opens, and waits for the dataset's page. */
export async function createOwnerKey(page: Page, recoveryFile: string) {
  await page.getByLabel("Passphrase").fill(PASSPHRASE);
  await page.getByLabel("Repeat it").fill(PASSPHRASE);
  await button(page, "Create key").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download recovery file").click()]);
  await download.saveAs(recoveryFile);
  await button(page, "Continue").click();
  await expect(page.getByRole("tab", { name: "Rows" })).toBeVisible();
}
