import path from "node:path";
import { LLMock } from "@copilotkit/aimock";
import { expect } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test as base, WITH_MOCKS } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button, createOwnerKey, goTo, openTab, startUpload } from "./support/upload";

const KEY = "sk-only-the-provider-may-see-this";

const test = base.extend<{ provider: LLMock }>({
  provider: async ({ browserName: _ }, use) => {
    const provider = new LLMock({ port: 0, host: "127.0.0.1", auth: { apiKeys: [KEY] } });
    await provider.start();
    await use(provider);
    await provider.stop();
  },
});
test.use({ carrelOptions: WITH_MOCKS });

test("an admin sets up a model and an agent, and the owner decides what it may receive", async ({
  carrel,
  provider,
  browser,
}) => {
  const received: Promise<string>[] = [];
  const admin = await signIn(browser, await carrel.addUser("root@acme.example", "acme", true), {
    beforehand: (page) =>
      page.on(
        "response",
        (response) => response.url().includes("/api/") && received.push(response.text().catch(() => "")),
      ),
  });
  const fiona = await signIn(browser, await carrel.addUser("fiona@acme.example", "acme"));
  const form = admin.getByRole("dialog");
  provider.onMessage("Reply with the word OK", { content: "OK from the mock" });

  await test.step("a model, tested before and after saving", async () => {
    await goTo(admin, "Agents");
    await expect(admin.getByText("Not a language model")).toBeVisible();
    await button(admin, "Add a model").click();
    await form.getByLabel("Name").fill("Office");
    await button(form, "Ollama").click();
    const address = form.getByLabel("Address", { exact: true });
    await expect(address).toHaveValue("http://localhost:11434/v1");
    await address.fill(`${provider.url}/v1`);
    await form.getByLabel("Model id").fill("small");
    await form.getByLabel("Key").fill("sk-mistyped");
    await button(form, "Test").click();
    await expect(form.getByRole("alert")).toContainText(/key/);
    await form.getByLabel("Key").fill(KEY);
    await button(form, "Test").click();
    await expect(form.getByText("OK from the mock")).toBeVisible();
    await expectAccessible(admin);
    await button(form, "Save model").click();
    await expect(form).toBeHidden();
    await button(admin, "Test").click();
    await expect(admin.getByText("OK from the mock")).toBeVisible();
  });

  await test.step("an agent, which members see and cannot change", async () => {
    await button(admin, "Add an agent").click();
    await form.getByLabel("Name").fill("helper");
    await form.getByLabel("Instructions").fill("Answer briefly.");
    await form.getByLabel("Read rooms").uncheck();
    await form.getByLabel("Step cap").fill("7");
    await button(form, "Save agent").click();
    await button(admin, "Edit @helper").click();
    await expect(form.getByLabel("Step cap")).toHaveValue("7");
    await expect(form.getByLabel("Read rooms")).not.toBeChecked();
    await button(form, "Cancel").click();
    await expectAccessible(admin);

    await goTo(fiona, "Agents");
    await expect(fiona.getByText(`go to small at ${new URL(provider.url).host}`)).toBeVisible();
    await expect(fiona.getByRole("main").getByRole("button")).toHaveText(["Try", "Try"]);
  });

  await test.step("a run's request for the model, stated by its asker and approved without the key", async () => {
    await startUpload(fiona, "payroll.csv", "team,bonus\nSales,10\nLegal,20\n");
    await button(fiona, "Create dataset").click();
    await createOwnerKey(fiona, path.join(carrel.scratch, "recovery.txt"));
    await button(fiona, "Grant access").click();
    await fiona.getByRole("checkbox", { name: /^Root/ }).check();
    await button(fiona, "Select all").click();
    await button(fiona, "Sign and grant").click();
    await expect(fiona.getByText("Signed 1 grant")).toBeVisible();
    await fiona.goto("/w/acme/inbox");

    const asking = { dataset: "payroll", fields: ["bonus"], reason: "For the secret merger" };
    provider.on({ hasToolResult: true }, { content: "It was allowed." });
    provider.onMessage("Total bonus", { toolCalls: [{ name: "request_access", arguments: JSON.stringify(asking) }] });
    await goTo(admin, "Home");
    await button(admin.getByRole("main"), "New room").click();
    await expect(admin.getByText("Saved", { exact: true })).toBeVisible();
    await admin.getByRole("textbox", { name: "Document" }).click();
    await admin.keyboard.type("@helper");
    await expect(admin.getByRole("option", { name: /helper/ })).toBeVisible();
    // A toolbar that loads late adds a plugin, which remakes every plugin's view. The menu must outlive that.
    await admin.getByRole("textbox", { name: "Document" }).evaluate(({ editor: { view } }) => {
      view.updateState(view.state.reconfigure({ plugins: [...view.state.plugins] }));
    });
    await expect(admin.getByRole("option", { name: /helper/ })).toBeVisible({ timeout: 5000 });
    await admin.keyboard.type("\nTotal bonus\n");
    await expect(admin.getByLabel("Reason")).toHaveValue("For the secret merger");
    await admin.getByLabel("Reason").fill("For planning");
    await button(admin, "Send request").click();

    const request = fiona.locator("[data-request-id]");
    await expect(request).toContainText(/For planning.*Office.*small at 127\.0\.0\.1/);
    await expect(request).not.toContainText("merger");
    await button(request, "Approve").click();
    await expect(admin.getByText("It was allowed.")).toBeVisible();
    await request.getByRole("link", { name: "payroll" }).click();
  });

  await test.step("a new key voids the allowance, unless the owner waived that", async () => {
    const allowed = fiona.getByLabel("Allow Office");
    const waiver = fiona.getByLabel("Keep allowing it when its key changes");
    const edit = async (label: string, value: string) => {
      await button(admin, "Edit Office").click();
      await expect(form.getByLabel("Key", { exact: true })).toHaveValue("");
      await expect(form.getByText("This voids")).toBeHidden();
      await form.getByLabel(label, { exact: true }).fill(value);
      await expect(form.getByText("This voids owners’ allowances")).toBeVisible();
      await button(form, "Save model").click();
      await expect(form).toBeHidden();
    };
    await openTab(fiona, "Destinations");
    await expect(allowed).toBeChecked();
    await expect(fiona.getByLabel("Include locked fields")).not.toBeChecked();
    await goTo(admin, "Agents");
    await edit("Key", "sk-second");
    await expect(fiona.getByText("Your earlier choice is void")).toBeVisible();
    await expect(allowed).not.toBeChecked();

    await allowed.click();
    await waiver.click();
    await expect(waiver).toBeChecked();
    await edit("Key", "sk-third");
    await fiona.reload();
    await openTab(fiona, "Destinations");
    await expect(allowed).toBeChecked();
    await expectAccessible(fiona);
    await edit("Model id", "large");
    await expect(allowed).not.toBeChecked();
  });

  await test.step("removing both", async () => {
    await button(admin, "Remove @helper").click();
    await button(admin, "Remove agent").click();
    await button(admin, "Remove Office").click();
    await button(admin, "Remove model").click();
    await expect(fiona.getByText("No models are set up")).toBeVisible();
  });

  const everything = (await Promise.all(received)).join("\n");
  expect(everything).toContain('"hasKey":true');
  expect(everything).not.toContain(KEY);
});
