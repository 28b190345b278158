import type { Browser, BrowserContextOptions } from "@playwright/test";
import type { User } from "./carrel";

/** A page in a fresh context, signed in. `beforehand` gets the page before its first request, to record it. */
export async function signIn(
  browser: Browser,
  user: Pick<User, "url" | "email" | "password">,
  { beforehand, ...options }: BrowserContextOptions & { beforehand?: (page) => unknown } = {},
) {
  const context = await browser.newContext({ baseURL: user.url, ...options });
  const page = await context.newPage();
  await beforehand?.(page);
  await page.goto("/sign-in");
  await page.getByLabel("Email", { exact: true }).fill(user.email);
  await page.getByLabel("Password", { exact: true }).fill(user.password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await page.waitForURL(/\/w\//);
  return page;
}
