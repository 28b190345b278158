import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { smtpListener } from "../test/smtp-listener";
import { expectAccessible } from "./support/accessibility";
import { pidFile } from "./support/data-folder";
import { test } from "./support/fixtures";

test("the operator reads the server's health, allows a host and sets up mail, and the doctor agrees", async ({
  install,
  page,
}) => {
  const carrel = await install({ env: { CARREL_ALLOW_HOSTS: "fixed.test" } });
  const doctor = async () => {
    const { status, stdout } = await carrel.run(["doctor", "--json"]);
    return { exit: status, ...Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.id, check.status])) };
  };
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const fill = async (values: Record<string, string>) => {
    for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
  };
  expect(await doctor()).toMatchObject({ exit: 1, installation: "problem" });
  expect(existsSync(carrel.home)).toBe(false);

  await carrel.start();
  await expect.poll(carrel.output).toContain("setup?token=");
  await page.goto(/http\S+setup\?token=\S+/.exec(carrel.output())[0]);
  await fill({ "Your name": "Ada", Email: "ada@acme.example", Password: "a long password", "Workspace name": "Acme" });
  await page.getByLabel("Add a sample company").uncheck();
  await button("Create account").click();
  await page.waitForURL("**/w/acme");

  await page.goto(`${carrel.url}/operator`);
  const check = (name: string) => page.getByRole("listitem", { name, exact: true });
  await expect(check("Database")).toContainText(/OK.*embedded Postgres/);
  await expect(check("Email")).toContainText(/Warning.*Remedy/);
  await expectAccessible(page);

  await page.getByRole("link", { name: "Hosts and mail" }).click();
  await expect(page.getByRole("listitem").filter({ hasText: "fixed.test" })).toContainText("Fixed");
  await fill({ "Host to allow": "http://models.test" });
  await button("Allow").click();
  await expect(page.getByText("Give one host or host:port")).toBeVisible();
  await fill({ "Host to allow": "models.test:11434" });
  await button("Allow").click();
  await expect(button("Remove models.test:11434")).toBeVisible();

  const smtp = await smtpListener();
  try {
    await button("Set up email").click();
    await page.getByLabel("Encryption").selectOption("none");
    await fill({ "SMTP server": "127.0.0.1", Port: String(smtp.port), Sender: "carrel@acme.example" });
    await fill({ "User name": "carrel", Password: "wrong" });
    await expectAccessible(page);
    await button("Save").click();
    await button("Send a test message").click();
    await expect(page.getByText("it refused the user name or password")).toBeVisible();
    await button("Change").click();
    await fill({ Password: "p@ss/word" });
    await button("Save").click();
    await expect(page.getByRole("dialog")).toBeHidden();
    await button("Send a test message").click();
    await expect(page.getByText("took a message for ada@acme.example")).toBeVisible();
    await carrel.json(["network", "test-mail", "bo@acme.example"]);
    expect(smtp.received.map(({ to }) => to)).toEqual([["ada@acme.example"], ["bo@acme.example"]]);
  } finally {
    await smtp.close();
  }
  await expectAccessible(page);
  await button("Remove models.test:11434").click();
  await button("Remove host").click();
  await expect(page.getByText("models.test:11434")).toHaveCount(0);
  await carrel.json(["network", "allow", "db.test"]);
  expect((await carrel.json(["network", "show"])).hosts.map(({ host }) => host)).toEqual(["fixed.test", "db.test"]);

  await page.getByRole("link", { name: "Health" }).click();
  await expect(check("Email")).toContainText("OK");
  expect(await doctor()).toMatchObject({ exit: 0, server: "ok", workers: "ok", mail: "ok", secret: "ok" });
  await carrel.json(["network", "remove-mail"]);
  await expect(check("Email")).toContainText("Warning");

  await carrel.kill();
  await expect(page.getByText("The server did not report its health")).toBeVisible();
  expect(await doctor()).toMatchObject({ exit: 0, server: "warning", database: "ok", port: "ok", secret: "ok" });
  expect(existsSync(pidFile(carrel.home))).toBe(false);

  await fs.rm(path.join(carrel.home, "secret.key"));
  const { status, stdout } = await carrel.run(["doctor"]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/problem +Secret: [^]*Remedy: Restore secret.key/)]);
  expect(existsSync(path.join(carrel.home, "secret.key"))).toBe(false);
});
