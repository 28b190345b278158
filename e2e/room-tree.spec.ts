import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const tree = (page: Page) => page.getByRole("list", { name: "Rooms" });
const link = (page: Page, name: string) => tree(page).getByRole("link", { name, exact: true });
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });

/** Each row as its title, after a dash for each level below the first. */
const outline = (page: Page) =>
  expect.poll(() =>
    tree(page)
      .getByRole("listitem")
      .evaluateAll((rows) => rows.map((row) => "-".repeat(Number(row.ariaLevel) - 1) + row.textContent).join(" ")),
  );

async function command(page: Page, name: string) {
  await page.keyboard.press("ControlOrMeta+k");
  await page.getByRole("option", { name, exact: true }).click();
}

async function name(page: Page, title: string) {
  await expect(page.getByLabel("Title")).toHaveValue("");
  await expect(documentOf(page)).toBeVisible();
  await page.getByLabel("Title").fill(title);
  await page.keyboard.press("Enter");
  await expect(link(page, title)).toBeVisible();
}

test("rooms are nested, moved, starred, duplicated, trashed and restored in the browser", async ({
  carrel,
  browser,
}) => {
  const page = await signIn(browser, await carrel.addUser("ada@acme.example", "acme"));
  await page.getByRole("main").getByRole("button", { name: "New room" }).click();
  await name(page, "Notes");
  await command(page, "New room");
  await name(page, "Wiki");
  await link(page, "Wiki").hover();
  await button(page, "New room inside").first().click();
  await name(page, "Leave");
  await outline(page).toBe("Wiki -Leave Notes");
  await expect(page.getByRole("navigation", { name: "Path" }).getByRole("link")).toHaveText(["Wiki"]);

  await link(page, "Notes").dragTo(link(page, "Leave"), { targetPosition: { x: 20, y: 2 } });
  await outline(page).toBe("Wiki -Notes -Leave");
  await link(page, "Wiki").focus();
  await page.keyboard.press("End");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowUp");
  await outline(page).toBe("Wiki -Leave -Notes");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowDown");
  await outline(page).toBe("Wiki -Notes -Leave");
  await expect(link(page, "Leave")).toBeFocused();
  await command(page, "Move to…");
  await page.getByPlaceholder("Find the room to put it in").fill("not");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await outline(page).toBe("Wiki -Notes --Leave");

  await documentOf(page).fill("Thirty days");
  await command(page, "Duplicate");
  await expect(page.getByLabel("Title")).toHaveValue("Leave (copy)");
  await expect(documentOf(page)).toHaveText("Thirty days");
  await button(page, "Star").click();
  await expect(page.getByRole("list", { name: "Starred" })).toHaveText("Leave (copy)");
  await link(page, "Notes").click();
  await expect(page.getByRole("navigation", { name: "Rooms inside" }).getByRole("link")).toHaveCount(2);
  await link(page, "Notes").press("ArrowLeft");
  await page.reload();
  await outline(page).toBe("Wiki -Notes");

  const address = page.url();
  await command(page, "Put in the trash");
  await outline(page).toBe("Wiki");
  await button(page, "Undo").click();
  await expect(page.getByLabel("Title")).toHaveValue("Notes");
  await command(page, "Put in the trash");
  await outline(page).toBe("Wiki");
  await page.goto(address);
  await expect(page.getByRole("heading", { name: "This room is in the trash" })).toBeVisible();
  await page.getByRole("link", { name: "Trash" }).click();
  await button(page, "Delete for good").click();
  await page
    .getByRole("dialog", { name: "Delete “Notes” and 2 rooms inside for good?" })
    .getByRole("button", { name: "Delete for good" })
    .click();
  await expect(page.getByRole("heading", { name: "The trash is empty" })).toBeVisible();
});

test("the commands arrange rooms as the browser does", async ({ carrel }) => {
  const ada = await carrel.addUser("ada@acme.example", "acme");
  const room = (...args: string[]) => carrel.json(["room", ...args], ada);
  const wiki = await room("create", "Wiki");
  await room("create", "Leave", "--parent", "Wiki");
  expect(await room("share", "Wiki", "--to", "everyone", "--role", "commenter", "--inside")).toMatchObject({
    changedInside: 1,
  });
  await room("duplicate", "Leave", "--title", "Draft");
  await Promise.all([room("move", "Draft", "--top"), room("star", "Leave")]);
  expect(await room("trash", "Wiki")).toEqual({ trashed: 2, left: 0 });
  expect(await room("restore", "Wiki")).toEqual({ restored: 2 });
  expect(await room("list")).toMatchObject([
    { title: "Draft", parentId: null, isPrivate: true },
    { title: "Leave", parentId: wiki.id, everyone: "commenter", starredAt: expect.any(String) },
    { title: "Wiki" },
  ]);
});
