import { type Browser, type BrowserContextOptions, expect, type Page } from "@playwright/test";
import type { User } from "./carrel";

type Account = Pick<User, "url" | "email" | "password"> & { workspace?: string };

async function throughForm(page: Page, { email, password }: Account) {
  await page.goto("/sign-in");
  await page.getByLabel("Email", { exact: true }).fill(email);
  await page.getByLabel("Password", { exact: true }).fill(password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
}

/** Sends what the form would, which spares loading two pages. */
async function throughRoute(page: Page, { url, email, password, workspace }: Account) {
  const { csrfToken } = await (await page.request.get("/api/auth/csrf")).json();
  const answer = await page.request.post("/api/auth/callback/credentials", {
    headers: { origin: url, "x-auth-return-redirect": "1" },
    form: { csrfToken, email, password },
  });
  expect(await answer.json(), `signing in as ${email}`).toEqual({ url: expect.not.stringContaining("error=") });
  await page.goto(workspace ? `/w/${workspace}` : "/");
}

/**
 * A page in a fresh context, signed in. `beforehand` gets the page before its first request, to record it, and then
 * the page signs in through the form, so that the recording misses nothing.
 */
export async function signIn(
  browser: Browser,
  user: Account,
  { beforehand, ...options }: BrowserContextOptions & { beforehand?: (page) => unknown } = {},
) {
  const context = await browser.newContext({ baseURL: user.url, ...options });
  const page = await context.newPage();
  await beforehand?.(page);
  await (beforehand ? throughForm : throughRoute)(page, user);
  await page.waitForURL(/\/w\//);
  // The shell is drawn by script, so from here on the page hears keys.
  await page.getByRole("main").waitFor();
  return page;
}
