import { expect, type Page } from "@playwright/test";
import { mockIssuer } from "../test/mock-issuer";
import { smtpListener } from "../test/smtp-listener";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";

const PASSWORD = "a long password";
const SSO = "Continue with Acme ID";
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
}

// Another site than Carrel's 127.0.0.1, so that cookies are put to the test.
let issuer: Awaited<ReturnType<typeof mockIssuer>>;
let smtp: Awaited<ReturnType<typeof smtpListener>>;
test.beforeAll(async () => {
  [issuer, smtp] = [await mockIssuer("localhost"), await smtpListener()];
});
test.afterAll(() => Promise.all([issuer.stop(), smtp.close()]));

test("the operator sets up single sign-on, opens sign-up, and switches passwords off", async ({
  install,
  browser,
  page,
}) => {
  const carrel = await install({ env: { CARREL_ALLOW_HOSTS: new URL(issuer.url).host, ...smtp.env } });
  await carrel.start();
  const visit = async (address: string) => {
    const visitor = await (await browser.newContext({ baseURL: carrel.url })).newPage();
    await visitor.goto(address);
    return visitor;
  };
  const linkMailedTo = async (email: string) => {
    const find = () => smtp.received.find(({ to }) => to.includes(email));
    await expect.poll(find).toBeDefined();
    return /http\S+/.exec(find().body)[0];
  };
  await page.goto(/http\S+setup\?token=\S+/.exec(carrel.output())[0]);
  await fill(page, { "Your name": "Ada", Email: "ada@acme.example", Password: PASSWORD, "Workspace name": "Acme" });
  await page.getByLabel("Add a sample company").uncheck();
  await button(page, "Create account").click();
  await page.waitForURL("**/w/acme");

  await test.step("the provider is checked, saved and linked", async () => {
    await page.goto(`${carrel.url}/operator/sign-on`);
    await expect(page.getByLabel("Redirect address")).toHaveValue(`${carrel.url}/api/sso/callback`);
    await expect(button(page, "Switch off")).toBeDisabled();
    await fill(page, { Issuer: `${issuer.url}/x`, "Client id": "carrel", "Client secret": "s", "Button label": SSO });
    await button(page, "Check").click();
    await expect(page.getByText("answered with status 404")).toBeVisible();
    await fill(page, { Issuer: issuer.url });
    await button(page, "Check").click();
    await expect(page.getByText("The provider answers")).toBeVisible();
    await button(page, "Save provider").click();
    issuer.answer = { claims: { sub: "ada" } };
    await button(page, "Link").click();
    await fill(page, { "Your Carrel password": PASSWORD });
    await button(page, "Go to the provider").click();
    await expect(page.getByText("Single sign-on is linked")).toBeVisible();

    await page.getByLabel("Who may sign up").selectOption("domains");
    await page.getByLabel("Who may create a workspace").selectOption("anyone");
    await fill(page, { Domains: "acme.example" });
    await expectAccessible(page);
    await button(page, "Save rules").click();
    await expect(page.getByText("Rules saved")).toBeVisible();
  });

  await test.step("a colleague signs up by email, and creates a workspace", async () => {
    const cy = await visit("/sign-in");
    await cy.getByRole("link", { name: "Sign up" }).click();
    await expect(button(cy, "Email me a link")).toBeVisible();
    await fill(cy, { Email: "cy@acme.example" });
    await button(cy, "Email me a link").click();
    await expectAccessible(cy);
    await cy.goto(await linkMailedTo("cy@acme.example"));
    await fill(cy, { "Your name": "Cy", Password: PASSWORD });
    await button(cy, "Create account").click();
    await button(cy, "Create a workspace").click();
    await fill(cy, { "Workspace name": "Labs" });
    await button(cy, "Create workspace").click();
    await cy.waitForURL("**/w/labs");
  });

  await button(page, "Switch off").click();
  await button(page, "Switch passwords off").click();
  await expect(page.getByText("Passwords are off")).toBeVisible();

  await test.step("a failure is explained, and the next try returns to the page that was asked for", async () => {
    const ada = await visit("/w/acme/settings/security");
    issuer.answer = { claims: { sub: "ada", aud: "another" } };
    await button(ada, SSO).click();
    await expect(ada.getByText("meant for another application")).toBeVisible();
    await expect(button(ada, SSO)).toBeVisible();
    await expect(ada.getByLabel("Password")).toHaveCount(0);
    await expectAccessible(ada);
    issuer.answer = { claims: { sub: "ada" } };
    await button(ada, SSO).click();
    await expect(ada.getByText("It is your only way in")).toBeVisible();
    await expect(ada).toHaveURL(`${carrel.url}/w/acme/settings/security`);
  });

  await test.step("someone invited joins through the provider, and confirms their address", async () => {
    const made = await page.request.post(`${carrel.url}/api/trpc/invites.create?workspace=acme`, {
      headers: { origin: carrel.url },
      data: {},
    });
    const bo = await visit((await made.json()).result.data.url);
    issuer.answer = { claims: { sub: "bo" }, userinfo: { email: "bo@partner.example", name: "Bo" } };
    await button(bo, SSO).click();
    await expect(button(bo, "Account: Bo")).toBeVisible();
    await bo.goto("/w/acme/settings/security");
    await button(bo, "Send a link").click();
    await bo.goto(await linkMailedTo("bo@partner.example"));
    await button(bo, "Confirm").click();
    await expect(bo.getByRole("heading", { name: "Your address is verified" })).toBeVisible();
  });

  expect(await carrel.json(["sign-on", "passwords-on"])).toEqual({ passwords: true });
  const back = await visit("/sign-in?next=/operator/sign-on");
  await fill(back, { Email: "ada@acme.example", Password: PASSWORD });
  await button(back, "Sign in").click();
  await expect(back.getByText("Passwords are on")).toBeVisible();
});
