import fs from "node:fs/promises";
import { expect } from "@playwright/test";
import { mockProvider } from "../test/mock-provider";
import { expectAccessible } from "./support/accessibility";
import { test, WITH_MOCKS } from "./support/fixtures";
import { signIn } from "./support/sign-in";
import { button } from "./support/upload";

test.use({ carrelOptions: WITH_MOCKS });

test("an admin sees what runs cost, cancels one, and sets a budget that warns and then stops", async ({
  carrel,
  browser,
}) => {
  const provider = await mockProvider(async ({ messages, say, report, closed }) => {
    if (messages.at(-1)?.content.includes("slowly")) await closed;
    say("Hello.");
    report(400_000, 100_000);
    return undefined;
  });
  const root = await carrel.addUser("root@acme.example", "acme", true);
  const fiona = await carrel.addUser("fiona@acme.example", "acme");
  const model = ["--kind", "openai-compatible", "--model", "mock-1", "--url", provider.url];
  await carrel.json(["model", "add", "mock", ...model, "--input-price", "2.50", "--output-price", "10"], root);
  await carrel.json(["agent", "add", "helper", "--model", "mock"], root);
  const room = await carrel.json(["room", "create", "Layoffs"], fiona);
  await carrel.json(["ask", room.id, "@helper who goes first?"], fiona);
  const [admin, member] = [await signIn(browser, root), await signIn(browser, fiona)];

  await admin.goto(new URL("/w/acme/admin/usage", room.url).href);
  await expect(admin.getByRole("group", { name: "Cost" })).toContainText("$2.00");
  await admin.getByLabel("Split by").selectOption("agent");
  await expect(admin.getByRole("row", { name: "@helper" })).toContainText(/400,000.*100,000.*\$2\.00/);
  await expect(admin.getByRole("group", { name: "Tokens" }).locator("[aria-label=bar] > *")).toHaveCount(1);
  const [download] = await Promise.all([admin.waitForEvent("download"), button(admin, "Download CSV").click()]);
  expect(await fs.readFile(await download.path(), "utf8")).toContain(",'@helper,1,400000,100000,0,0,2\r\n");

  await button(admin, "Add a budget").click();
  await admin.getByLabel("Dollars a month").fill("2.25");
  await button(admin, "Save budget").click();
  await expect(admin.getByRole("progressbar", { name: "$2.00 spent" })).toBeVisible();
  const notice = member.getByRole("region", { name: "Budget" });
  await expect(notice).toContainText("$2.25 for this workspace is at least 80% used");
  await expectAccessible(admin);

  await admin.getByRole("link", { name: "Runs", exact: true }).click();
  await expect(admin.getByRole("link", { name: "Sealed run" })).toHaveCount(1);
  await carrel.json(["ask", room.id, "@helper think slowly", "--no-wait"], fiona);
  await button(admin, "Cancel run").click();
  await button(admin, "Stop the run").click();
  await expect(admin.getByRole("listitem").filter({ hasText: "Cancelled" })).toBeVisible();
  await admin.getByLabel("Status").selectOption("Succeeded");
  await expect(admin.getByRole("link", { name: "Sealed run" })).toHaveCount(1);
  await expectAccessible(admin);
  expect(await admin.content()).not.toMatch(/Layoffs|goes first|slowly/);
  await admin.getByRole("link", { name: "Sealed run" }).click();
  await expect(admin.getByText("The rest of this run is sealed")).toBeVisible();

  await member.goto(room.url);
  await expect(member.getByText("an admin, cancelled this run.")).toBeVisible();
  await button(notice, "Dismiss this notice").click();
  await expect(notice).toBeHidden();
  await carrel.json(["budget", "set", "--cost", "2"], root);
  await expect(notice).toContainText("$2.00 for this workspace is used up");
  expect(await carrel.json(["budget", "list"], root)).toMatchObject([{ amount: 2_000_000, level: "reached" }]);
  expect(await carrel.json(["usage", "--by", "model"], root)).toMatchObject({ shares: [{ name: "mock", runs: 2 }] });
  expect(await carrel.json(["run", "list", "--all"], root)).toMatchObject([{ status: "cancelled" }, { content: null }]);
  await provider.close();
});
