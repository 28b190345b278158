import fs from "node:fs/promises";
import path from "node:path";
import { expect } from "@playwright/test";
import { test } from "./support/fixtures";
import { approve, ask, documentOf, gatherTeam, openBlocks, sealedBlocks } from "./support/main-job";
import { button } from "./support/upload";

test("the main job on a real HR file", async ({ carrel, browser }) => {
  const csv = await fs.readFile(path.join(process.env.CARREL_CORPUS, "tables/hr/emp_attrition.csv"), "utf8");
  const { traffic, owner, asker, third, room } = await gatherTeam(carrel, browser, {
    csv,
    name: "hr",
    locked: "MonthlyIncome",
    shared: ["Department", "JobRole"],
  });

  await ask(asker, "@analyst total monthly income by department");
  await expect(documentOf(asker).getByText(/MonthlyIncome.* is locked/)).toBeVisible();
  await ask(asker, "@analyst how many employees with attrition");
  await approve(owner, /Attrition/);
  await expect(owner.locator("[data-request-id]")).toHaveCount(1);
  await expect(openBlocks(asker).getByRole("cell", { name: "237" })).toBeVisible();
  await expect(button(sealedBlocks(third), "Request access")).toBeVisible();

  await owner.goto(room.url);
  await ask(owner, "@analyst total monthly income by department");
  await expect(openBlocks(owner).last().locator("tbody tr")).toHaveText([
    "Human Resources419,234",
    "Research & Development6,036,284",
    "Sales3,103,791",
  ]);
  await expect(sealedBlocks(asker)).toContainText("MonthlyIncome is locked");
  await expect(sealedBlocks(third)).toHaveCount(2);
  for (const { find } of [traffic.asker, traffic.third]) expect(find(/\b(419234|6036284|3103791)\b/)).toEqual([]);
});
