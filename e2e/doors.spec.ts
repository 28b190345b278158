import { expect } from "@playwright/test";
import { test } from "./support/fixtures";
import { freePorts } from "./support/free-ports";
import { signIn } from "./support/sign-in";

const inChunks = (text: string) => ({ method: "POST", body: new Blob([text]).stream(), duplex: "half" });

test("a page runs only its own scripts, and the browser tests hear of any other", async ({
  carrel,
  page,
  violations,
}) => {
  const nonces = new Set();
  for (const address of ["/", "/setup", "/nowhere", "/w/acme", "/sign-in", "/sign-in"]) {
    const forged = { "content-security-policy": "script-src 'nonce-forged'", "x-carrel-nonce": "forged" };
    const response = await fetch(carrel.url + address, { headers: forged });
    const policy = response.headers.get("content-security-policy");
    const [, nonce] = /script-src 'nonce-(\S{24})' 'strict-dynamic' 'wasm-unsafe-eval';/.exec(policy);
    nonces.add(nonce);
    expect(response.headers.get("cache-control")).toContain("no-store");
    const scripts = (await response.text()).match(/<script[^>]*>/g);
    expect(
      scripts.filter((tag) => !tag.includes(`nonce="${nonce}"`)),
      address,
    ).toEqual([]);
  }
  expect(nonces.size).toBe(6);

  await page.goto(`${carrel.url}/sign-in`);
  await page.evaluate(() => {
    document.body.insertAdjacentHTML("beforeend", `<img src="data:," onerror="document.title = 'ran'">`);
  });
  await expect.poll(() => violations).toEqual([expect.stringContaining("script-src-attr inline")]);
  violations.length = 0;
  await expect(page).not.toHaveTitle("ran");
});

test("a password typed before the scripts load stays out of the address", async ({ carrel, page }) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.route("**/*.js", (route) => route.abort());
  await page.goto(`${carrel.url}/sign-in`);
  await page.getByLabel("Email", { exact: true }).fill("ada@acme.example");
  await page.getByLabel("Password", { exact: true }).fill("planted");
  // Past the button, which this form disables until then and another may not.
  await page.locator("form").evaluate((form: HTMLFormElement) => form.submit());
  await page.reload();
  expect(requested.join()).not.toContain("planted");
});

test("behind HTTPS every cookie is secure, and the auth route and the pages limit a body", async ({ install }) => {
  const site = "https://carrel.example.com";
  const [port] = await freePorts(1);
  const carrel = await install({ env: { CARREL_URL: site, PORT: String(port) } });
  await carrel.start();
  const url = `http://127.0.0.1:${port}`;
  const { email, password } = await carrel.addUser("ada@acme.example", "acme");
  const first = await fetch(`${url}/api/auth/csrf`);
  expect(first.headers.get("content-security-policy")).toMatch(/^sandbox; default-src 'none'/);
  const cookie = first.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
  const headers = { cookie, origin: site, "content-type": "application/x-www-form-urlencoded" };
  const form = new URLSearchParams({ ...(await first.json()), email, password }).toString();
  const second = await fetch(`${url}/api/auth/callback/credentials`, {
    ...inChunks(form),
    headers,
    redirect: "manual",
  });
  expect(second.status).toBe(302);
  const third = await fetch(`${url}/api/sso/callback`, { redirect: "manual" });
  const cookies = [first, second, third].flatMap((response) => response.headers.getSetCookie());
  expect(cookies.join()).toMatch(/__Secure-carrel.sign-in=.*__Host-carrel.sso=/);
  for (const line of cookies)
    expect(line).toMatch(/^__(Secure|Host)-(?=.*; HttpOnly)(?=.*; Secure)(?=.*; SameSite=Lax)/);

  const body = "x".repeat(70_000);
  for (const address of ["/api/auth/callback/credentials", "/sign-in"]) {
    for (const init of [inChunks(body), { method: "POST", body }]) {
      expect((await fetch(url + address, init)).status).toBe(413);
    }
  }
});

test("past the rate limit, the browser and the command line say how long to wait", async ({ install, browser }) => {
  const carrel = await install({ env: { CARREL_RATE_LIMIT: "200" } });
  await carrel.start();
  const ada = await carrel.addUser("ada@acme.example", "acme");
  const page = await signIn(browser, ada);
  const batch = `${carrel.url}/api/trpc/${Array(50).fill("rooms.nothing").join()}?batch=1`;
  const useUp = async (send) => {
    for (let n = 0; n < 5; n++) await send();
  };
  await useUp(() => fetch(batch, { headers: { authorization: `Bearer ${ada.apiKey}` } }));
  expect((await carrel.run(["room", "list"], ada)).stderr).toMatch(
    /Too many requests with this key. Try again in \d+ s/,
  );
  await useUp(() => page.request.get(batch));
  await page.reload();
  await expect(page.getByText(/Too many requests from your account. Try again in \d+ s/).first()).toBeVisible();
  await useUp(() => fetch(batch));
  await page.reload();
  await expect(page.getByText(/^Too many requests from your network address/)).toBeVisible();
  await page.context().close();
});
