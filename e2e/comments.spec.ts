import fs from "node:fs/promises";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { expectAccessible } from "./support/accessibility";
import type { Carrel } from "./support/carrel";
import { test } from "./support/fixtures";
import { signIn } from "./support/sign-in";

const documentOf = (page: Page) => page.getByRole("textbox", { name: "Document" });
const panelOf = (page: Page) => page.getByRole("complementary", { name: "Comments" });
const inboxLink = (page: Page) => page.getByRole("link", { name: /^Inbox/ });

/** A highlight is split wherever a caret or a mark stands in it. */
function expectHighlight(page: Page, words: string) {
  const pieces = documentOf(page).locator(".comment-plain, .comment-active");
  return expect.poll(async () => (await pieces.allTextContents()).join("")).toBe(words);
}

/** Selects the words, or puts the caret that many characters into them. */
async function select(page: Page, words: string, caret?: number) {
  await documentOf(page).evaluate(
    (root, { words, caret }) => {
      const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && !walker.currentNode.textContent.includes(words));
      const [node, at] = [walker.currentNode, walker.currentNode.textContent.indexOf(words)];
      root.focus();
      getSelection().setBaseAndExtent(node, at + (caret ?? 0), node, at + (caret ?? words.length));
      document.dispatchEvent(new Event("selectionchange"));
    },
    { words, caret },
  );
}

async function planRoom(carrel: Carrel) {
  const [ada, ben] = [
    await carrel.addUser("ada@acme.example", "acme"),
    await carrel.addUser("ben@acme.example", "acme"),
  ];
  const file = path.join(carrel.scratch, "plan.md");
  await fs.writeFile(file, "We ship the beta in March.\n\nThen we hire.\n");
  const { id, url } = await carrel.json(["room", "create", "Plan", "--from", file], ada);
  await carrel.json(["room", "share", id, "--to", ben.email, "--role", "commenter"], ada);
  return { users: { ada, ben }, id, url };
}

test("a commenter's thread reaches the inbox, follows its text and is resolved", async ({ carrel, browser }) => {
  const { users, id, url } = await planRoom(carrel);
  const [ada, ben] = [await signIn(browser, users.ada), await signIn(browser, users.ben)];
  await ben.goto(url);
  await select(ben, "the beta");
  await ben.getByRole("button", { name: "Comment", exact: true }).click();
  await expect(ben.getByLabel("Add a comment")).toBeFocused();
  await ben.keyboard.type("<b>Too soon</b>, @ad");
  await expect(ben.getByRole("option", { name: /ada/i })).toBeVisible();
  await expectAccessible(ben);
  await ben.keyboard.type("\n?\n");

  await expect(inboxLink(ada)).toContainText("1");
  await inboxLink(ada).click();
  await ada.getByRole("link", { name: /ben mentioned you in a comment in Plan/i }).click();
  await expect(panelOf(ada)).toContainText(/the beta.*<b>Too soon<\/b>, @ada \?/i);
  await expect(inboxLink(ada)).not.toContainText("1");
  await panelOf(ada).getByRole("textbox", { name: "Reply" }).fill("@analyst help me");
  await ada.keyboard.press("Enter");
  await expect(panelOf(ben).getByRole("group", { name: /Answer by analyst for ada/i })).toContainText("no datasets");

  // The split and the heading each give the text new ids, and its words have changed by then.
  await select(ada, "the beta", 4);
  await ada.keyboard.type("first ");
  await select(ada, "We ship ", 3);
  await ada.keyboard.type("\n## ");
  await expect(documentOf(ben).getByRole("heading")).toContainText("ship the first beta in March.");
  for (const page of [ada, ben]) await expectHighlight(page, "the first beta");
  await documentOf(ada).getByRole("heading").selectText();
  await expect(ada.getByRole("button", { name: "Bold" })).toBeVisible();
  await ada.keyboard.press("Backspace");
  await expect(panelOf(ben)).toContainText(/the beta.*This text is no longer in the document/);
  await ada.keyboard.press("ControlOrMeta+z");
  for (const page of [ada, ben]) await expectHighlight(page, "the first beta");

  await ben.getByRole("button", { name: "Close comments" }).click();
  await documentOf(ben)
    .getByText("the first beta")
    .click({ position: { x: 8, y: 8 } });
  await panelOf(ben).getByRole("button", { name: "Edit comment" }).click();
  await ben.keyboard.type(" Or not.\n");
  await expect(panelOf(ada)).toContainText(/edited.*Or not\./);
  await panelOf(ben).getByRole("button", { name: "Resolve", exact: true }).click();
  await expect(panelOf(ada)).toContainText(/Resolved by ben/i);
  await expectHighlight(ben, "");
  const [thread] = await carrel.json(["comment", "list", id, "--all"], users.ben);
  expect(thread).toMatchObject({ quote: "the beta", textGone: false, resolved: true });
  expect(thread.comments.at(-1)).toMatchObject({ agent: "analyst", text: expect.stringContaining("no datasets") });
});

test("a mention in the document notifies once, and commands answer a comment", async ({ carrel, browser }) => {
  const { users, id, url } = await planRoom(carrel);
  const [ada, ben] = [await signIn(browser, users.ada), await signIn(browser, users.ben)];
  const { threadId } = await carrel.json(["comment", "add", id, "Whom?", "--on", "hire"], users.ben);
  await ada.goto(url);
  await expectHighlight(ada, "hire");
  await select(ada, "March.", 6);
  await ada.keyboard.type(" @ben");
  await ada.getByRole("option", { name: /ben/i }).click();
  await expect(inboxLink(ben)).toContainText("1");
  await ada.keyboard.press("ControlOrMeta+z");
  await ada.keyboard.press("ControlOrMeta+Shift+z");

  await select(ada, "hire", 2);
  await ada.keyboard.press("ControlOrMeta+Alt+m");
  await expect(ada.getByRole("textbox", { name: "Reply" })).toBeFocused();
  await ada.keyboard.type("A designer.\n");
  await inboxLink(ben).click();
  await expect(ben.getByText("A designer.")).toBeVisible();
  await expectAccessible(ben);
  expect(await carrel.json(["inbox", "--mark-read"], users.ben)).toMatchObject([
    { kind: "reply", threadId },
    { kind: "document_mention" },
  ]);
  await expect(inboxLink(ben)).toHaveText("Inbox");
  await ben.getByRole("link", { name: /ada mentioned you in Plan/i }).click();
  const mention = documentOf(ben).locator("[data-person-mention]");
  await expect.poll(() => mention.evaluate((node) => node.getAnimations().length)).toBe(1);
  await carrel.json(["comment", "resolve", threadId], users.ben);
  await expect(panelOf(ada)).toContainText(/Resolved by ben/i);
});
