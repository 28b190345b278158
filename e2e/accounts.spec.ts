import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const PASSWORD = "a long password";
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });

async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
}

test("the operator sets up the server and invites a colleague, each by a link that works once", async ({
  carrel,
  browser,
  page,
}) => {
  await page.goto(carrel.url);
  await expect(page.getByText("open the set-up link")).toBeVisible();
  const [setupLink] = /http\S+setup\?token=\S+/.exec(carrel.output());
  await page.goto(setupLink);
  await fill(page, {
    "Your name": "Ada <b>Lovelace</b>",
    Email: "ada@acme.example",
    Password: PASSWORD,
    "Workspace name": "Acme",
  });
  await page.getByLabel("Add a sample company").uncheck();
  await expectAccessible(page);
  await button(page, "Create account").click();
  await page.waitForURL("**/w/acme");

  await link(page, "Settings").click();
  await link(page, "Members").click();
  await link(page, "Invite and manage").click();
  await button(page, "Invite").click();
  await button(page, "Create link").click();
  const invite = await page.getByLabel("Invite link").inputValue();
  await expectAccessible(page);
  await button(page, "Done").click();

  const colleague = await (await browser.newContext()).newPage();
  await colleague.goto(setupLink);
  await expect(colleague.getByText("This server is set up already.")).toBeVisible();
  await colleague.goto(invite);
  await expect(colleague.getByText("Ada <b>Lovelace</b> invited you")).toBeVisible();
  await fill(colleague, { "Your name": "Bo", Email: "bo@acme.example", Password: PASSWORD });
  await button(colleague, "Create account and join").click();
  await expect(button(colleague, "Account: Bo")).toBeVisible();
  await expect(page.getByText("bo@acme.example")).toBeVisible();
  await expect(page.getByText("Open invites")).toBeHidden();
  await colleague.goto(invite);
  await expect(colleague.getByText("This invite link has been used")).toBeVisible();

  await button(page, "Workspace: Acme").click();
  await page.getByRole("menuitem", { name: "New workspace" }).click();
  await fill(page, { "Workspace name": "Labs" });
  await button(page, "Create workspace").click();
  await expect(button(page, "Workspace: Labs")).toBeVisible();
  await page.goto(carrel.url);
  await page.waitForURL("**/w/labs");
  await colleague.goto(`${carrel.url}/w/labs`);
  await expect(colleague.getByRole("heading", { name: "Workspace not found" })).toBeVisible();
});

test("signing in works under either local name, leads back, is limited, and ends in every tab", async ({
  carrel,
  browser,
  page,
}) => {
  const user = await carrel.addUser("ada@acme.example", "acme");
  const settings = `${carrel.url.replace("127.0.0.1", "localhost")}/w/acme/settings/security`;
  await page.goto(settings);
  await fill(page, { Email: user.email, Password: "not the password" });
  await button(page, "Sign in").click();
  await expect(page.getByText("do not match an account")).toBeVisible();
  await expectAccessible(page);
  await fill(page, { Password: user.password });
  await button(page, "Sign in").click();
  await page.waitForURL(settings);

  const elsewhere = await signIn(browser, user);
  await fill(page, { "Current password": user.password, "New password": PASSWORD });
  await expectAccessible(page);
  await button(page, "Change password").click();
  await elsewhere.waitForURL("**/sign-in?*");

  const [otherTab, cookies] = [await page.context().newPage(), await page.context().cookies()];
  await otherTab.goto(settings);
  await button(otherTab, "Account: Ada").click();
  await otherTab.getByRole("menuitem", { name: "Sign out" }).click();
  for (const tab of [page, otherTab]) await expect(button(tab, "Sign in")).toBeVisible();
  await page.context().addCookies(cookies);
  await page.goto(settings);
  await page.waitForURL("**/sign-in?*");

  const { request } = page.context();
  const { csrfToken } = await (await request.get(`${carrel.url}/api/auth/csrf`)).json();
  const guess = async (address: string) => {
    const headers = {
      origin: carrel.url,
      "x-auth-return-redirect": "1",
      "x-forwarded-for": address,
      "x-carrel-address": address,
    };
    const form = { csrfToken, email: user.email, password: "guess" };
    const response = await request.post(`${carrel.url}/api/auth/callback/credentials`, { headers, form });
    return new URL((await response.json()).url).searchParams.get("code");
  };
  for (let count = 0; count < 10; count++) await guess(`192.0.2.${count}`);
  await fill(page, { Email: user.email, Password: PASSWORD });
  await button(page, "Sign in").click();
  await expect(page.getByText(/Too many failed attempts for this account\. Try again in \d+ minutes\./)).toBeVisible();
  for (let count = 10; count < 50; count++) await guess(`192.0.2.${count}`);
  expect(await guess("192.0.2.200")).toContain("from your network address");
});

test("the shell works by keyboard and on a phone, makes API keys, and says when the server is away", async ({
  carrel,
  browser,
}) => {
  const page = await signIn(browser, await carrel.addUser("ada@acme.example", "acme"));
  const command = async (name: string) => {
    await page.keyboard.press("ControlOrMeta+k");
    await page.getByRole("combobox", { name: "Search" }).fill(name);
    await expect(page.getByRole("option", { name, selected: true })).toBeVisible();
    await page.keyboard.press("Enter");
  };
  await button(page, "Search Ctrl K").or(button(page, "Search ⌘ K")).click();
  await expect(page.getByRole("option", { name: "New room" })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await command("New room");
  await expect(link(page, "Untitled")).toHaveAttribute("aria-current", "page");
  await expect(page.getByRole("textbox", { name: "Document" })).toBeVisible();

  await command("API keys");
  await button(page, "New key").click();
  await fill(page, { Name: "Laptop" });
  await button(page, "Create key").click();
  const headers = { authorization: `Bearer ${await page.getByLabel("Your key").inputValue()}` };
  const keyStatus = async () => (await fetch(`${carrel.url}/api/trpc/members.list`, { headers })).status;
  expect(await keyStatus()).toBe(200);
  await button(page, "Done").click();
  await page.getByRole("listitem").filter({ hasText: "Laptop" }).getByRole("button", { name: "Revoke" }).click();
  await expectAccessible(page);
  await button(page, "Revoke key").click();
  await expect(page.getByText("Laptop")).toHaveCount(0);
  expect(await keyStatus()).toBe(401);

  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
  await page.keyboard.press("Escape");
  await command("Dark theme");
  await button(page, "Hide the sidebar").click();
  await page.reload();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(21, 22, 25)");
  await expect(page).toHaveTitle("Settings · Carrel");
  await expect(link(page, "Datasets")).toBeHidden();

  await page.setViewportSize({ width: 390, height: 800 });
  await button(page, "Show the sidebar").click();
  await expectAccessible(page);
  await link(page, "Home").click();
  await page.waitForURL("**/w/acme");
  await expect(page.getByRole("dialog")).toBeHidden();

  await carrel.stop();
  await expect(page.getByText("The server cannot be reached. Trying again")).toBeVisible();
  await carrel.start();
  await expect(page.getByText("The server cannot be reached. Trying again")).toBeHidden();
});
