import fs from "node:fs/promises";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });
const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==";
const permissions = ["clipboard-read", "clipboard-write"];

async function openRoom(carrel, browser, markdown: string) {
  const user = await carrel.addUser("ada@acme.example", "acme");
  const file = path.join(carrel.scratch, "room.md");
  await fs.writeFile(file, markdown);
  const { url } = await carrel.json(["room", "create", "Plan", "--from", file, "--everyone"], user);
  const page = await signIn(browser, user, { permissions });
  await page.goto(url);
  await expect(documentOf(page)).toBeVisible();
  return page;
}

/** Through the browser's own clipboard. */
async function paste(page: Page, parts: Record<string, string>, keys = "ControlOrMeta+v") {
  await page.evaluate(async (parts) => {
    const bytes = (type, text) => (type === "image/png" ? Uint8Array.from(atob(text), (c) => c.charCodeAt(0)) : text);
    const blobs = Object.entries(parts).map(([type, text]) => [type, new Blob([bytes(type, text)], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }, parts);
  await page.keyboard.press(keys);
}

/** The editor hears of a moved caret a moment after the browser has moved it. */
async function caretAfter(page: Page, text: string) {
  await documentOf(page)
    .getByText(text)
    .click({ position: { x: 2, y: 8 } });
  await page.keyboard.press("End");
  await page.waitForFunction(() => {
    const { selection } = document.querySelector(".prose").editor.state;
    return selection.empty && selection.$from.parentOffset === selection.$from.parent.content.size;
  });
}

test("a room can be typed in after at most 450 KB of gzipped JavaScript", async ({ carrel, browser }) => {
  const page = await openRoom(carrel, browser, "# Plan\n\n```js\nlet a\n```\n\nText");
  // Scripts are counted up to the moment when the document is drawn, whether or not they had arrived by then.
  await page.addInitScript(() => {
    new MutationObserver((_, observer) => {
      if (!document.querySelector(".prose[contenteditable=true]")) return;
      observer.disconnect();
      window.editableAt = performance.now();
    }).observe(document, { childList: true, subtree: true });
  });
  await page.reload({ waitUntil: "networkidle" });
  await caretAfter(page, "Text");
  await page.keyboard.type(" typed");
  await expect(documentOf(page)).toContainText("Text typed");
  const { inline, scripts } = await page.evaluate(() => ({
    inline: Array.from(document.scripts, ({ text }) => text).join(""),
    scripts: performance
      .getEntriesByType("resource")
      .filter(({ name, startTime }) => /\.js(\?|$)/.test(name) && startTime <= window.editableAt)
      .map(({ name }) => name),
  }));
  const bodies = await Promise.all([...new Set(scripts)].map(async (url) => (await page.request.get(url)).body()));
  const bytes = [inline, ...bodies].reduce((sum, body) => sum + gzipSync(body).length, 0);
  console.log(`A room loads ${Math.round(bytes / 1000)} KB of gzipped JavaScript.`);
  expect(bodies.join()).toContain("ProseMirror-focused");
  expect(bytes).toBeLessThanOrEqual(450_000);
});

test("Markdown, HTML and files are pasted, and an outside image waits for a click", async ({ carrel, browser }) => {
  const page = await openRoom(carrel, browser, "Start");
  const text = documentOf(page);
  // Listening reaches the browser a moment later, and typing could outrun it.
  const chooser = page.waitForEvent("filechooser", { timeout: 120_000 });
  const fetched: string[] = [];
  await page.route("**/outside/*", (route) => {
    fetched.push(path.basename(route.request().url()));
    return route.fulfill({ body: Buffer.from(PNG, "base64"), contentType: "image/png" });
  });
  const outside = `${carrel.url}/outside`;
  await caretAfter(page, "Start");
  await page.keyboard.press("Enter");
  await paste(page, {
    "text/plain": `## Goals\n\n> [!TIP]\n> Ship\n\n\`\`\`sql\nselect 1\n\`\`\`\n\n![Chart](${outside}/a)`,
  });
  await expect(text.getByRole("note")).toHaveText("Ship");
  await expect(text.locator("pre .hljs-keyword")).toHaveText("select");
  await paste(page, { "text/html": `<b>bold</b><img src="${outside}/b">`, "text/plain": "# bold" });
  await expect(text.locator("strong")).toHaveText("bold");
  await paste(page, { "text/plain": " **stars** " }, "ControlOrMeta+Shift+v");
  await expect(text).toContainText("**stars**");
  await paste(page, { "image/png": PNG });
  await expect(text.getByRole("img", { name: "image" })).toHaveJSProperty("naturalWidth", 1);

  await page.keyboard.type("\n/file\n");
  await (await chooser).setFiles({ name: "notes.html", mimeType: "text/html", buffer: Buffer.from("<b>notes</b>") });
  const download = page.waitForEvent("download");
  await text.getByRole("link", { name: "notes.html" }).click();
  expect(await fs.readFile(await (await download).path(), "utf8")).toBe("<b>notes</b>");

  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([new Uint8Array(26 * 1024 ** 2)], "big.zip"));
    dropped.items.add(new File(["a,b"], "small.csv"));
    return dropped;
  });
  const { x, y } = await text.getByText("Start").boundingBox();
  await text.dispatchEvent("drop", { dataTransfer, clientX: x + 1, clientY: y + 8 });
  await expect(page.getByText("can be at most 25 MB")).toBeVisible();
  await expect(text.locator("> *").first()).toHaveText("small.csv3 B");

  await expect(text).toContainText(`${outside}/a`);
  expect(fetched).toEqual([]);
  await text.getByRole("button", { name: "Load image" }).first().click();
  await expect(text.getByRole("img", { name: "Chart" })).toHaveJSProperty("naturalWidth", 1);
  expect(fetched).toEqual(["a"]);
  await expectAccessible(page);
});

test("the command line adds, lists, fetches and deletes a room's file", async ({ carrel }) => {
  const user = await carrel.addUser("ada@acme.example", "acme");
  const [file, out] = ["dot.png", "copy.png"].map((name) => path.join(carrel.scratch, name));
  await fs.writeFile(file, PNG, "base64");
  await carrel.json(["room", "create", "Plan"], user);
  const added = await carrel.json(["file", "add", "Plan", file], user);
  expect(added).toMatchObject({ name: "dot.png", mediaType: "image/png" });
  await carrel.json(["file", "get", added.id, "--out", out], user);
  expect(await fs.readFile(out, "base64")).toBe(PNG);
  await carrel.json(["file", "delete", added.id], user);
  expect(await carrel.json(["file", "list", "Plan"], user)).toEqual([]);
});

test("blocks move, and links, tables and code have their controls", async ({ carrel, browser }) => {
  const markdown = "One\n\nTwo\n\n## Three\n\n| a | b |\n| - | - |\n| c | d |\n\n```\nreturn 1\n```\n\n- שלום עולם";
  const page = await openRoom(carrel, browser, markdown);
  const text = documentOf(page);
  await caretAfter(page, "Two");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowUp");
  await expect(text).toHaveText(/^TwoOneThree/);
  await text.getByText("Three").hover();
  await page.getByRole("button", { name: /^Drag/ }).dragTo(text.getByText("Two"), { targetPosition: { x: 1, y: 1 } });
  await expect(text).toHaveText(/^ThreeTwoOneabcd/);

  await text.getByText("One").dblclick({ position: { x: 8, y: 8 } });
  await expect(page.getByRole("group", { name: "Formatting" })).toBeVisible();
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("example.com\n");
  await expect(text.getByRole("link")).toHaveAttribute("href", "https://example.com");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("button", { name: "Edit link" }).click();
  await page.keyboard.type("/healthz\n");
  const opened = page.context().waitForEvent("page");
  await page.getByRole("button", { name: "Open /healthz" }).click();
  await expect(await opened).toHaveURL(/\/healthz$/);
  await (await opened).close();
  await page.getByRole("button", { name: "Remove link" }).click();
  await expect(text.getByRole("link")).toHaveCount(0);

  await text.getByRole("cell", { name: "c" }).click();
  await expect(page.getByRole("group", { name: "Table" })).toBeVisible();
  await page.keyboard.press("Alt+F10");
  await page.keyboard.press("Enter");
  await page.getByRole("menuitem", { name: "Add a row below" }).click();
  await expect(text.getByRole("row")).toHaveCount(3);
  await page.getByRole("button", { name: "Column" }).click();
  await page.getByRole("menuitem", { name: "Delete column" }).click();
  await expect(text.getByRole("table")).toHaveText("bd");

  await text.getByText("return 1").click();
  await page.getByLabel("Language").selectOption("Python");
  await expect(text.locator(".hljs-keyword")).toHaveText("return");

  const gaps = await text.getByText("שלום עולם").evaluate((line) => {
    const range = new Range();
    range.selectNodeContents(line);
    const [words, list] = [range, line.closest("ul")].map((each) => each.getBoundingClientRect());
    return { left: words.left - list.left, right: list.right - words.right };
  });
  expect(gaps.right, "room for the bullet, on the right").toBeCloseTo(25.6, 0);
  expect(gaps.left).toBeGreaterThan(400);

  await page.getByRole("button", { name: "Outline" }).click();
  await page.getByRole("navigation", { name: "Headings" }).getByRole("button", { name: "Three" }).click();
  await page.keyboard.type("Part ");
  await expect(page.getByRole("button", { name: "Part Three" })).toBeVisible();
});

test("a colleague's edits disturb neither an input method nor undo", async ({ carrel, browser }) => {
  const ada = await openRoom(carrel, browser, "First line\n\nSecond line");
  const ben = await signIn(browser, await carrel.addUser("ben@acme.example", "acme"));
  let release: () => void;
  const held = new Promise<void>((resolve) => (release = resolve));
  await ben.route("**/api/trpc/*members.list*", (route) => held.then(() => route.continue()));
  await ben.goto(ada.url());
  const bothShow = (lines: string[]) =>
    Promise.all([ada, ben].map((page) => expect(documentOf(page).locator("p")).toHaveText(lines)));
  await caretAfter(ada, "First line");
  await caretAfter(ben, "Second line");

  const ime = await ada.context().newCDPSession(ada);
  const compose = (text: string) =>
    ime.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
  await compose("に");
  await ben.keyboard.type(" for @ad");
  release();
  await ben.getByRole("option", { name: /ada/i }).click();
  await expect(documentOf(ada).locator("[data-person-mention]")).toHaveText(/@ada/i);
  await compose("にほ");
  await documentOf(ben)
    .getByText("First line")
    .click({ position: { x: 1, y: 8 } });
  await ben.keyboard.type("Our ");
  await expect(documentOf(ada)).toContainText("Our First");
  await compose("にほん");
  await ime.send("Input.insertText", { text: "日本" });
  const second = /^Second line for @ada $/i;
  await bothShow(["Our First line日本", second]);

  for (let step = 0; step < 6; step++) await ada.keyboard.press("ControlOrMeta+z");
  await bothShow(["Our First line", second]);
  for (let step = 0; step < 6; step++) await ada.keyboard.press("ControlOrMeta+Shift+Z");
  await bothShow(["Our First line日本", second]);
});
