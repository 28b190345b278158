import { expect, type Page } from "@playwright/test";
import * as Y from "yjs";
import { buildNode } from "../lib/editor/tree";
import { expectAccessible } from "./support/accessibility";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });
const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name });
const saved = (page: Page) => expect(page.getByText("Saved", { exact: true })).toBeVisible();
const unsent = (page: Page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("unsent")));

async function call(user, route: string, input?: unknown) {
  const headers = { authorization: `Bearer ${user.apiKey}`, "content-type": "application/json" };
  const answer = await fetch(`${user.url}/api/trpc/${route}`, { method: "POST", headers, body: JSON.stringify(input) });
  return (await answer.json()).result.data;
}

const newRoom = (user, markdown: string) => call(user, "rooms.create", { title: "Plan", markdown, everyone: "editor" });
const textOf = async (user, roomId: string) => (await call(user, "history.markdown", { roomId })).markdown;

async function typeAfter(page: Page, words: string, text: string) {
  await documentOf(page).getByText(words).click();
  await page.keyboard.press("End");
  await page.keyboard.type(text);
}

/** After `cut`, the room's open socket loses what the page sends, and kept edits are held up until `mend`. */
async function loseEdits(page: Page) {
  let cuts = 0;
  let mended = Promise.resolve();
  await page.routeWebSocket(/\/api\/rooms/, (socket) => {
    const [server, cutsBefore] = [socket.connectToServer(), cuts];
    socket.onMessage((message) => cuts > cutsBefore || server.send(message));
  });
  await page.route(/mergeEdits/, (route) => mended.then(() => route.continue()));
  const network = {
    cut() {
      cuts += 1;
      mended = new Promise((resolve) => (network.mend = resolve));
    },
    mend() {},
  };
  return network;
}

test("a version shows who changed what, is restored and undone, and keeps what the schema lacks", async ({
  carrel,
  browser,
}) => {
  const [ada, ben] = [
    await carrel.addUser("ada@acme.example", "acme"),
    await carrel.addUser("ben@acme.example", "acme"),
  ];
  const { id: roomId, url } = await newRoom(ada, "We ship on Monday\n\nThe end");
  const newer = new Y.Doc();
  const poll = { type: "poll", attrs: { votes: 3 }, children: [{ runs: [{ text: "Soup or salad?", formats: {} }] }] };
  const bright = { type: "paragraph", attrs: {}, children: [{ runs: [{ text: "Bright", formats: { glow: {} } }] }] };
  newer.getXmlFragment("default").push([poll, bright].map(buildNode));
  const updates = [Buffer.from(Y.encodeStateAsUpdate(newer)).toString("base64")];
  await call(ada, "history.mergeEdits", { roomId, updates, personId: (await call(ada, "workspaces.current")).me.id });

  const page = await signIn(browser, ben);
  await page.goto(url);
  await expect(documentOf(page).getByTitle(/“poll” cannot be shown/)).toHaveText("Soup or salad?");
  await typeAfter(page, "Bright", "er");
  await typeAfter(page, "We ship", " morning");
  await saved(page);
  await button(page, /^History/).click();
  await button(page, /Latest edits.*ada.*ben/i).click();
  await expect(page.getByRole("dialog").locator("ins").getByText("morning")).toBeVisible();
  await button(page, "Done").click();

  await button(page, /Version 1/).click();
  await page.getByRole("tab", { name: "What restoring changes" }).click();
  await expect(page.getByRole("dialog").locator("del").getByText("morning")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Restore this version").click();
  await expect(documentOf(page)).toHaveText("We ship on MondayThe end");
  await expect(button(page, /Version 3 Restored version 1.*ben/i)).toBeVisible();
  await button(page, "Undo").click();
  await expect(documentOf(page)).toContainText("Monday morning");
  const kept = JSON.parse((await call(ada, "history.read", { roomId, version: 4 })).json);
  expect(kept).toContainEqual(poll);
  expect(kept.flatMap(({ children }) => children[0].runs)).toContainEqual({ text: "Brighter", formats: { glow: {} } });

  const { diff } = await carrel.json(["room", "history", "Plan", "1", "--against", "now"], ada);
  expect(diff.split("\n")).toEqual(expect.arrayContaining(["-We ship on Monday morning", "+We ship on Monday"]));
  expect(await carrel.json(["room", "restore", "Plan", "1"], ada)).toEqual({ version: 5, previous: 4 });
  await expect(button(page, /Version 5/)).toBeVisible();
});

test("what is typed just before the tab closes is sent from the next page, once (P9)", async ({ carrel, browser }) => {
  const ada = await carrel.addUser("ada@acme.example", "acme");
  const { id, url } = await newRoom(ada, "Start");
  const page = await signIn(browser, ada);
  const network = await loseEdits(page);
  await page.goto(url);
  await saved(page);
  network.cut();
  await typeAfter(page, "Start", " and last words");
  await page.close();
  expect(await textOf(ada, id)).toBe("Start");

  const next = await page.context().newPage();
  await next.goto("/w/acme");
  await expect.poll(() => textOf(ada, id)).toBe("Start and last words");
  await expect.poll(() => unsent(next)).toEqual([]);
});

test("refused edits can be reviewed, and go with lost access or a sign-out", async ({ carrel, browser }) => {
  const [ada, ben] = [
    await carrel.addUser("ada@acme.example", "acme"),
    await carrel.addUser("ben@acme.example", "acme"),
  ];
  const { id: roomId, url } = await newRoom(ada, "Start");
  const page = await signIn(browser, ben);
  const network = await loseEdits(page);
  await page.goto(url);
  async function typeAndBeDemoted(text: string) {
    await saved(page);
    network.cut();
    await typeAfter(page, "Start", text);
    await call(ada, "rooms.share", { roomId, everyone: "viewer" });
    await expect(page.getByText("View only")).toBeVisible();
    network.mend();
    await expect(button(page, "Review")).toBeVisible();
    await expect(documentOf(page)).toHaveText("Start");
  }

  await typeAndBeDemoted(" too late");
  await button(page, "Review").click();
  await expect(page.getByRole("dialog").locator("ins").getByText("too late")).toBeVisible();
  await button(page, "Keep for now").click();
  await call(ada, "rooms.share", { roomId, everyone: null });
  await expect(page.getByText("Edits that had not been saved were discarded")).toBeVisible();
  expect(await unsent(page)).toEqual([]);

  await call(ada, "rooms.share", { roomId, everyone: "editor" });
  await typeAndBeDemoted(" again");
  await button(page, /^Account/).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page.getByRole("heading", { name: "Sign out and lose unsaved edits?" })).toBeVisible();
  expect(await unsent(page)).toHaveLength(1);
  await button(page, "Delete and sign out").click();
  await page.waitForURL(/sign-in/);
  expect(await unsent(page)).toEqual([]);
  expect(await textOf(ada, roomId)).toBe("Start");
});

test("a room whose socket a proxy blocks says so", async ({ carrel, browser }) => {
  const ada = await carrel.addUser("ada@acme.example", "acme");
  const page = await signIn(browser, ada);
  await page.routeWebSocket(/\/api\/rooms/, (socket) => socket.close());
  await page.goto((await newRoom(ada, "Start")).url);
  await expect(page.getByText("The live connection is blocked")).toBeVisible();
});
