import fs from "node:fs";
import { createRequire } from "node:module";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

const builder = createRequire(import.meta.url).resolve("@axe-core/playwright");
const axeSource = fs.readFileSync(createRequire(builder).resolve("axe-core/axe.min.js"), "utf8");

/** Every rule runs. This only spares axe from describing each element that passed. */
const options = { resultTypes: ["violations" as const] };

/** The builder reaches into frames, at the price of loading axe twice and opening a page for each check. */
async function findViolations(page: Page) {
  if (page.frames().length > 1) {
    return (await new AxeBuilder({ page, axeSource }).options(options).analyze()).violations;
  }
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axeSource);
  return page.evaluate(async (options) => (await window.axe.run(options)).violations, options);
}

/** Fails on anything that axe rates serious or critical, in the light theme and in the dark. */
export async function expectAccessible(page: Page) {
  for (const colorScheme of ["dark", "light"] as const) {
    // Text that is still fading in has the wrong contrast.
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const violations = await findViolations(page);
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme}, ${id}: ${html}`))).toEqual([]);
  }
}
