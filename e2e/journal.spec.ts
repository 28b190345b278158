import path from "node:path";
import { expect } from "@playwright/test";
import { recordingServer } from "../test/recording-server";
import { expectAccessible } from "./support/accessibility";
import { test, WITH_MOCKS } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, goTo } from "./support/upload";

test.use({ carrelOptions: WITH_MOCKS });

test("an admin follows the journal, rotates its key, streams it and verifies a download", async ({
  carrel,
  browser,
}) => {
  const ada = await carrel.addUser("ada@acme.example", "acme", true);
  const page = await signIn(browser, ada);
  const entries = page.getByRole("main").getByRole("listitem");
  const dialog = page.getByRole("dialog");
  const save = async (name: string) => {
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
    const file = path.join(carrel.scratch, download.suggestedFilename());
    await download.saveAs(file);
    return file;
  };

  await goTo(page, "Journal");
  await page.getByLabel("Event").selectOption("member");
  await expect(page).toHaveURL(/journal\?type=member$/);
  await expect(entries).toHaveText([/ada joined as an admin/i]);
  await carrel.addUser("ben@acme.example", "acme");
  await expect(entries).toHaveText([/ben joined as a member/i, /ada joined/i]);
  await button(page, "Pause").click();
  await carrel.addUser("cy@acme.example", "acme");
  await expect(page.getByText(/Paused: the journal has \d+ newer/)).toBeVisible();
  await expect(entries).toHaveCount(2);
  await button(page, "Resume").click();
  await expect(entries).toHaveCount(3);
  await entries.first().getByRole("button").click();
  await expect(entries.first()).toContainText(/Signature[0-9a-f]{128}/);
  await expectAccessible(page);
  const early = await save("Download all");

  await goTo(page, "Signing keys");
  const key = await page.getByLabel("In use: from entry 1").inputValue();
  await button(page, "Rotate the key").click();
  await button(dialog, "Rotate key").click();
  await expect(page.getByLabel(/Retired: entries 1 to/)).toHaveValue(key);
  const head = await save("Save the head");
  const cut = await carrel.run(["journal", "verify", early, "--key", key, "--head", head]);
  expect(cut).toMatchObject({ status: 1, stdout: expect.stringMatching(/cut off before the head/) });
  const whole = await save("Download all");
  expect(await carrel.json(["journal", "verify", whole, "--key", key, "--head", head])).toMatchObject({ ok: true });

  const receiver = await recordingServer((response) => response.end());
  try {
    await goTo(page, "Webhook");
    await button(page, "Set a webhook").click();
    await dialog.getByLabel("Address").fill(`${receiver.url}/in`);
    await button(dialog, "Save webhook").click();
    await expect(dialog.getByLabel("Its secret")).toHaveValue(/.{40}/);
    await button(dialog, "Done").click();
    await expect(page.getByText("Up to date")).toBeVisible();
    expect(receiver.requests[0].body).toContain('"journal.key_rotated"');
    await carrel.json(["journal", "webhook", "remove"], ada);
  } finally {
    await receiver.close();
  }
});
