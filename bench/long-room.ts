import fs from "node:fs/promises";
import path from "node:path";
import { type Browser, chromium, type Page } from "@playwright/test";
import type { JSONContent, TiptapEditorHTMLElement } from "@tiptap/core";
import { build } from "esbuild";
import { chromiumOptions } from "@/e2e/support/chromium";
import { parseMarkdown } from "@/lib/editor/parse-markdown";
import { longDocument } from "./long-document";
import { type Row, type Sides, timeMs } from "./row";
import type { Server } from "./server";

const PAGES = 200;
const SENTENCE = "Budgets for the coming quarter follow from what each region has reported. ";
const PEER_PAGE = `<!doctype html>
<body style="margin: 0; font: 16px/1.5 system-ui">
<div style="height: 100vh; overflow-y: auto"><main style="width: 47rem; margin: auto"></main></div>
<script type="module" src="/peer.js"></script>`;

/** What is measured on a page that is about to open the document at `url`. */
type Trial = (page: Page, url: string, pages: number) => Promise<number>;

const nextFrame = (page: Page): Promise<unknown> =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));

async function open(page: Page, url: string, pages: number): Promise<void> {
  await page.goto(url);
  await page.waitForFunction((count) => document.querySelectorAll(".tiptap > h2").length === count, pages);
  await nextFrame(page);
}

async function inBrowser<T>(work: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await chromium.launch(chromiumOptions());
  return work(browser).finally(() => browser.close());
}

async function oursPrepared(
  { api, account }: Server,
  content: JSONContent,
  trial: Trial,
  pages: number,
): Promise<Sides["ours"]> {
  const { url } = await api.rooms.create.mutate({ title: "A long room" });
  const storageState = await inBrowser(async (browser) => {
    const page = await browser.newPage();
    await page.goto(url);
    await page.getByLabel("Email", { exact: true }).fill(account.email);
    await page.getByLabel("Password", { exact: true }).fill(account.password);
    await page.keyboard.press("Enter");
    // It is longer than the Markdown that a room can be created from.
    await page
      .locator(".tiptap")
      .evaluate(
        (dom: TiptapEditorHTMLElement, json) => dom.editor?.commands.setContent(JSON.parse(json) as JSONContent),
        JSON.stringify(content),
      );
    await page.locator("[data-saved=true]").waitFor();
    return page.context().storageState();
  });
  return () => inBrowser(async (browser) => trial(await browser.newPage({ storageState }), url, pages));
}

async function peerPrepared(
  { scratch }: Server,
  content: JSONContent,
  trial: Trial,
  pages: number,
): Promise<Sides["peer"]> {
  const entryPoints = [path.join(import.meta.dirname, "bare-tiptap.ts")];
  await build({ entryPoints, bundle: true, minify: true, format: "esm", outfile: path.join(scratch, "peer.js") });
  await fs.writeFile(path.join(scratch, "peer.html"), PEER_PAGE);
  await fs.writeFile(path.join(scratch, "document.json"), JSON.stringify(content));
  return () =>
    inBrowser(async (browser) => {
      const page = await browser.newPage();
      await page.route("**", (route) =>
        route.fulfill({ path: path.join(scratch, path.basename(route.request().url())) }),
      );
      return trial(page, "http://peer.invalid/peer.html", pages);
    });
}

function longRoomRow(name: string, trial: Trial): Row {
  return {
    name,
    unit: "ms",
    async prepare(server, scale) {
      const pages = Math.ceil(PAGES * scale);
      const blocks = longDocument(pages).flatMap((page) => parseMarkdown(page).content.toJSON() as JSONContent[]);
      const content = { type: "doc", content: blocks };
      return {
        ours: await oursPrepared(server, content, trial, pages),
        peer: await peerPrepared(server, content, trial, pages),
      };
    },
  };
}

export const openingRow = longRoomRow("opening", (page, url, pages) => timeMs(() => open(page, url, pages)));

/** The main thread's processor time for one keystroke and its frame. */
export const typingRow = longRoomRow("typing", async (page, url, pages) => {
  await open(page, url, pages);
  const line = page.locator(".tiptap > h2 + p").nth(Math.floor(pages / 2));
  await line.click({ position: { x: 1, y: 8 } });
  const type = async (): Promise<void> => {
    for (const key of SENTENCE) {
      await page.keyboard.press(key);
      await nextFrame(page);
    }
  };
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyMs = async (): Promise<number> =>
    1000 *
    ((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
  await type();
  const before = await busyMs();
  await type();
  const perKey = ((await busyMs()) - before) / SENTENCE.length;
  if (!(await line.textContent())?.startsWith(SENTENCE.repeat(2)))
    throw new Error("What was typed is not in the document.");
  return perKey;
});
