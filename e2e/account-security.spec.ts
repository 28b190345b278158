import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { TOTP } from "otpauth";
import { PAYROLL } from "../test/payroll";
import { smtpListener } from "../test/smtp-listener";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button } from "./support/upload";

const EMAIL = "eli@acme.example";
const SECURITY = "/w/acme/settings/security";

async function enterPassword(page: Page, password: string) {
  await page.getByLabel("Email", { exact: true }).fill(EMAIL);
  await page.getByLabel("Password", { exact: true }).fill(password);
  await button(page, "Sign in").click();
}

async function enterCode(page: Page, code: string) {
  await page.getByLabel("Code", { exact: true }).fill(code);
  await page.keyboard.press("Enter");
}

async function choosePassword(page: Page, password: string) {
  await page.getByLabel("New password").fill(password);
  await button(page, "Set password").click();
  await page.getByRole("link", { name: "Sign in" }).click();
  await enterPassword(page, password);
}

test("a member sees their access, adds a second factor, resets their password and signs out everywhere", async ({
  install,
  browser,
}) => {
  const smtp = await smtpListener();
  try {
    const carrel = await install({ env: { ...smtp.env, CARREL_PASSPHRASE: "a long passphrase" } });
    await carrel.start();
    const [fiona, eli] = [await carrel.addUser("fiona@acme.example", "acme"), await carrel.addUser(EMAIL, "acme")];
    const file = path.join(carrel.scratch, "payroll.csv");
    await fs.writeFile(file, PAYROLL);
    await carrel.json(["dataset", "add", file, "--name", "payroll", "--lock", "salary"], fiona);
    await carrel.json(["room", "create", "Planning", "--everyone"], fiona);
    const page = await signIn(browser, eli);
    await page.goto("/w/acme/settings/access");
    const payroll = page.getByRole("article", { name: "payroll" });
    await expect(payroll).toContainText("You hold no grant");
    const slice = ["--fields", "name,department", "--where", "department=Sales"];
    await carrel.json(["grant", "add", "payroll", "--to", EMAIL, ...slice], fiona);
    await expect(payroll).toContainText(/Locked.*salary.*Granted directly by Fiona.*department is Sales/);
    await expect(page.getByText("Fiona shares it with everyone as editor")).toBeVisible();
    await expectAccessible(page);
    expect((await carrel.run(["access"], eli)).stdout).toMatch(/Locked: .?salary[^]*directly by Fiona[^]*Planning/);

    await page.getByRole("link", { name: "Security" }).click();
    await button(page, "Set up").click();
    await page.getByLabel("Your password").fill(eli.password);
    await button(page, "Continue").click();
    const app = new TOTP({ secret: await page.getByLabel("Or give the app this secret").inputValue() });
    await expectAccessible(page);
    await enterCode(page, app.generate());
    const download = page.waitForEvent("download");
    await button(page, "Download").click();
    const codes = (await fs.readFile(await (await download).path(), "utf8")).trim().split("\n").slice(2);
    await expect(page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem")).toHaveText(codes);
    await button(page, "Done").click();
    await expect(page.getByText("10 of 10 recovery codes left")).toBeVisible();

    const other = await (await browser.newContext({ baseURL: carrel.url })).newPage();
    await other.goto(SECURITY);
    await enterPassword(other, eli.password);
    await enterCode(other, "not a code");
    await expect(other.getByText("That code is not right")).toBeVisible();
    await expectAccessible(other);
    await enterCode(other, app.generate({ timestamp: Date.now() + 30_000 }));
    await expect(other.getByRole("region", { name: "Sign-ins" }).getByRole("listitem")).toHaveText([
      /Chrom.* This browser.*a password, from 127\.0\.0\.1/,
      /Last seen/,
    ]);
    await expectAccessible(other);

    await other.getByRole("link", { name: "Forgot it?" }).click();
    await other.getByLabel("Email").fill(EMAIL);
    await button(other, "Email me a link").click();
    await expect(other.getByText("Check your email")).toBeVisible();
    await expectAccessible(other);
    await expect.poll(() => smtp.received).toMatchObject([{ to: [EMAIL] }]);
    const [link, token] = /\S+#(\S+)/.exec(smtp.received[0].body);
    const sent: string[] = [];
    other.on("request", (request) => sent.push(request.url(), request.headers().referer ?? ""));
    await other.goto(link);
    await expect(other.getByText("passphrase is a separate thing")).toBeVisible();
    await expectAccessible(other);
    await choosePassword(other, "a brand new password");
    await page.waitForURL("**/sign-in?*");
    await enterCode(other, codes[0]);
    await other.waitForURL(/\/w\/acme/);
    expect([...sent, carrel.output()].join()).not.toContain(token);

    await enterPassword(page, "a brand new password");
    await enterCode(page, codes[1]);
    await expect(page.getByText("8 of 10 recovery codes left")).toBeVisible();
    await button(page, "Sign out everywhere").click();
    await button(page.getByRole("dialog"), "Sign out everywhere").click();
    for (const each of [page, other]) await expect(button(each, "Sign in")).toBeVisible();

    await carrel.stop();
    const reset = await carrel.json(["user", "reset-password", EMAIL, "--second-factor"]);
    await carrel.start();
    await page.goto(reset.link);
    await choosePassword(page, "from the operator's link");
    await page.waitForURL(/\/w\/acme/);
  } finally {
    await smtp.close();
  }
});
