import { expect, type Page } from "@playwright/test";
import type { Carrel } from "./support/carrel";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const switcher = (page: Page) => page.getByRole("group", { name: "Play as" });
const part = (page: Page, name: string) => page.getByRole("button", { name: `Account: ${name}` });

async function setUp(page: Page, carrel: Carrel, offer: string) {
  await page.goto(/http\S+setup\?token=\S+/.exec(carrel.output())[0]);
  await page.getByLabel("Your name").fill("Ada");
  await page.getByLabel("Email").fill("ada@acme.example");
  await page.getByLabel("Password").fill("a long password");
  await page.getByLabel("Workspace name").fill("Acme");
  await expect(page.getByLabel(offer)).toBeChecked();
  await page.getByRole("button", { name: "Create account" }).click();
  await page.waitForURL("**/w/paper-moon-kites/rooms/*", { timeout: 90_000 });
}

async function playAs(page: Page, name: string) {
  await switcher(page).getByRole("button", { name }).click();
  await expect(part(page, name)).toBeVisible();
}

test("a newcomer takes the sample's tour, playing all three parts", async ({ carrel, page }) => {
  await setUp(page, carrel, "Add a sample company");
  await expect(part(page, "Eli")).toBeVisible();
  const document = page.getByRole("textbox", { name: "Document" });
  await expect(document).toContainText("Ask here");
  await expectAccessible(page);
  const otherTab = await page.context().newPage();
  await otherTab.goto(page.url());
  await expect(part(otherTab, "Eli")).toBeVisible();

  const ask = async (question: string) => {
    await document.locator("> p").last().click();
    await page.keyboard.type(`@analyst ${question}`);
    await page.keyboard.press("Enter");
  };
  await ask("average bonus by department");
  await expect(document.getByText(/Waiting for/)).toBeVisible();

  await playAs(page, "Farah");
  await expect(part(otherTab, "Farah")).toBeVisible();
  await otherTab.close();
  await page.getByRole("link", { name: "Inbox 1 waiting" }).click();
  await page.getByRole("button", { name: "Approve", exact: true }).click();
  await page.getByRole("button", { name: "Use this passphrase" }).click();
  await expect(page.getByText("Approved Eli")).toBeVisible();
  await expect(page.getByRole("link", { name: "Inbox", exact: true })).toBeVisible();
  await page.getByRole("link", { name: "Welcome to Carrel" }).first().click();
  await expect(document).toBeVisible();

  await playAs(page, "Eli");
  await expect(document.getByRole("cell", { name: "Design" })).toBeVisible();
  await playAs(page, "Sam");
  await expect(document.getByRole("button", { name: "Request access" })).toBeVisible();
  await expect(document.getByRole("group", { name: /answer by/i }).getByRole("cell")).toHaveCount(0);
  await expect(document.getByRole("list", { name: "Legend" })).toHaveText("Europe");
  await ask("total amount by product");
  await expect(document.getByRole("cell", { name: "Box kite" })).toBeVisible();

  await playAs(page, "Eli");
  await ask("average salary by department");
  await expect(document.getByText(/salary.* is locked/)).toBeVisible();
});

test.describe("with --demo", () => {
  test.use({ carrelOptions: { demo: true } });

  test("its accounts sign in without a switcher, and whoever completes set-up gets that one sample", async ({
    carrel,
    browser,
    page,
  }) => {
    const [, email, password] = /(sam@\S+) +password (\S+)/.exec(carrel.output());
    const sam = await signIn(browser, { url: carrel.url, email, password });
    await expect(part(sam, "Sam")).toBeVisible();
    await expect(switcher(sam)).toBeHidden();

    await setUp(page, carrel, "Start in the sample company");
    await expect(page.getByText(/passphrase: (\S+)/.exec(carrel.output())[1])).toBeVisible();
    await page.getByRole("button", { name: "Workspace: Paper Moon Kites" }).click();
    await expect(page.getByRole("menuitemradio")).toHaveCount(2);
    await page.getByRole("menuitemradio", { name: "Acme" }).click();
    await expect(part(page, "Ada")).toBeVisible();
    await expect(switcher(page)).toBeHidden();
  });
});
