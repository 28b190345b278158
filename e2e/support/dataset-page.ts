import fs from "node:fs/promises";
import type { Page } from "@playwright/test";
import { button } from "./upload";

export const PAYROLL = `name,department,level,salary,bonus,rating
Ada,Engineering,5,9173451,7310002,A
Bo,Engineering,3,9262562,7310006,B
Cy,Sales,4,9351673,6420001,A
Di,Sales,2,9440784,6420005,C
Ed,Support,1,9539895,5530007,B
`;

export const dialog = (page: Page) => page.getByRole("dialog");
export const tick = (within, name: string | RegExp) => within.getByRole("checkbox", { name });
export const signed = (within) => within.getByRole("group", { name: "What you sign" });
export const bodyRows = (page: Page) => page.locator("tbody tr");

export async function exported(page: Page) {
  const download = page.waitForEvent("download");
  await button(page, "Export CSV").click();
  return fs.readFile(await (await download).path(), "utf8");
}
