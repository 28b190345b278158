import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { mockProvider, type Script } from "../test/mock-provider";
import { expectAccessible } from "./support/accessibility";
import { test, WITH_MOCKS } from "./support/fixtures";
import { documentOf } from "./support/main-job";
import { signIn } from "./support/sign-in";
import { button } from "./support/upload";

test.use({ carrelOptions: WITH_MOCKS });

const cards = (page: Page) => page.getByRole("group", { name: "Suggestion by helper" });
const paragraph = (page: Page, text: string) => documentOf(page).locator("> p", { hasText: text });

const tidiesUp: Script = ({ results }) => {
  if (results.length !== 1) return results.length === 0 ? ["read_room", { blocks: true }] : undefined;
  const [, second, third] = (results[0] as { blocks: { id: string }[] }).blocks.map(({ id }) => [id]);
  const edits = [
    { action: "replace", blocks: second, markdown: "Costs are flat" },
    { action: "replace", blocks: third, markdown: "Hiring is open" },
    { action: "insert_after", blocks: third, markdown: "## Next\n\n![chart](https://outside.invalid/p.png)" },
    { action: "append", markdown: "Unwanted" },
  ];
  return ["write_room", { edits }];
};

test("an agent's edits show as a diff to everyone, merge with typing, and are decided singly or together", async ({
  carrel,
  browser,
}) => {
  let script: Script = ({ say }) => void say("We will ship on Friday");
  const provider = await mockProvider((turn) => script(turn));
  const [ann, bob] = [
    await carrel.addUser("ann@acme.example", "acme", true),
    await carrel.addUser("bob@acme.example", "acme"),
  ];
  const file = path.join(carrel.scratch, "plan.md");
  await fs.writeFile(file, "We gonna ship on Friday\n\nCosts is flat\n\nHiring is shut");
  const room = await carrel.json(["room", "create", "Plan", "--from", file, "--everyone"], ann);
  const [page, other] = [await signIn(browser, ann), await signIn(browser, bob)];
  await Promise.all([page.goto(room.url), other.goto(room.url)]);
  const dialog = page.getByRole("dialog", { name: "Edit with an agent" });

  await test.step("with only the analyst, the dialog points to the Agents page", async () => {
    await paragraph(page, "gonna").click({ clickCount: 3 });
    await button(page, "Edit with an agent").click();
    await expect(dialog.getByRole("link", { name: "Open the Agents page" })).toBeVisible();
    await carrel.json(
      ["model", "add", "mock", "--kind", "openai-compatible", "--model", "m", "--url", provider.url],
      ann,
    );
    await carrel.json(["agent", "add", "helper", "--model", "mock"], ann);
    await expect(dialog).toContainText(`go to m at ${provider.host}`);
  });

  await test.step("a rewrite", async () => {
    await button(dialog, "Rewrite").click();
    await expect(other.locator("del[data-suggested]")).toHaveText("gonna");
    await expect(other.locator("ins[data-suggested]")).toHaveText("will");
    await paragraph(other, "Friday").click();
    await other.keyboard.press("End");
    await other.keyboard.type(" at noon");
    await expect(paragraph(page, "at noon").locator("ins")).toHaveText("will");
    await expectAccessible(page);
    await button(cards(page), "Accept").click();
    await expect(paragraph(other, "Friday")).toHaveText("We will ship on Friday at noon");
    await expect(cards(other)).toHaveCount(0);
  });

  await test.step("several edits, of which one no longer applies", async () => {
    script = tidiesUp;
    await carrel.json(["ask", room.id, "Tidy up", "--agent", "helper"], ann);
    await expect(cards(page)).toHaveCount(4);
    await paragraph(other, "Hiring").click();
    await other.keyboard.press("End");
    await other.keyboard.type("tered");
    await expect(cards(page).filter({ hasText: "No longer applies" })).toHaveCount(1);
    const listed = await carrel.json(["suggestion", "list", room.id], bob);
    expect(listed.map(({ state }) => state)).toEqual(["ready", "stale", "ready", "ready"]);
    await carrel.json(["suggestion", "reject", room.id, listed[3].id], bob);
    await expect(cards(page)).toHaveCount(3);
    await button(page, "Accept all").click();
    await expect(cards(other)).toHaveCount(1);
    await expect(documentOf(other).locator("img[src], [data-image]")).toHaveCount(0);
    const { status, stdout } = await carrel.run(["suggestion", "accept", room.id, "--all"], bob);
    expect([status, stdout]).toEqual([1, expect.stringContaining("no longer applies")]);
    await button(cards(page), "Dismiss").click();
    await expect(documentOf(other)).toContainText(/Costs are flatHiring is shuttered.*Next!\[chart\]/);
    await expect(cards(other)).toHaveCount(0);
  });
  await provider.close();
});
