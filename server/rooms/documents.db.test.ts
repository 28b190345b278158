import { beforeAll, expect, test } from "vitest";
import * as Y from "yjs";
import { openRoom } from "../../test/room-client";
import { refusal, type TestMember, testHost } from "../../test/test-host";
import { appendQuestion, readDocument, replaceBlock } from "./documents";
import { readMarkdown } from "./read-markdown";

const host = testHost();
let ada: TestMember;
beforeAll(async () => {
  ada = await (await host.addWorkspace()).addMember("Ada");
});

const newRoom = async (markdown?: string) => (await ada.api.rooms.create.mutate({ title: "Plan", markdown })).id;
const ask = (roomId: string, blockId: string, question = "how many?") =>
  ada.act(() => appendQuestion(roomId, { agent: "analyst", question, blockId }));
const answer = (roomId: string, blockId: string, markdown: string) =>
  ada.act(() => replaceBlock(roomId, blockId, { agent: "analyst", personName: "Ada", markdown }));
const markdownOf = async (roomId: string) => (await ada.act(() => readDocument(roomId))).toMarkdown((id) => `{${id}}`);

test("a room keeps the Markdown that it started from", async () => {
  const markdown = "## Plan\n\nSome **bold** and a [link](https://example.com).\n\n- [x] done\n- [ ] open";
  expect(await markdownOf(await newRoom(markdown))).toBe(markdown);
});

test("questions and answers reach a room that nobody has open, and survive a restart", async () => {
  const roomId = await newRoom("Intro");
  await ask(roomId, "first");
  await ask(roomId, "second", "and *why*?");
  expect(await answer(roomId, "first", "There are **two**.\n\n- a\n- b")).toBe(true);
  await host.stop();
  await host.start();
  expect((await ada.act(() => readDocument(roomId))).blockIds).toEqual(["second"]);
  expect(await markdownOf(roomId)).toBe(
    "Intro\n\n@analyst how many?\n\n> **@analyst for Ada**\n>\n> There are **two**.\n>\n> - a\n> - b\n\n" +
      "@analyst and \\*why\\*?\n\n{second}",
  );
});

test("replacing reaches every copy of a block, once, and leaves concurrent typing alone", async () => {
  const roomId = await newRoom("Intro");
  await ask(roomId, "block");
  const client = await openRoom(ada, roomId);
  const quote = new Y.XmlElement("blockquote");
  quote.insert(0, [(client.body.get(2) as Y.XmlElement).clone()]);
  client.body.push([quote]);
  await expect.poll(client.isSaved).toBe(true);

  const replaced = Promise.all([answer(roomId, "block", "Forty"), answer(roomId, "block", "Forty")]);
  ((client.body.get(0) as Y.XmlElement).get(0) as Y.XmlText).insert(5, " typed meanwhile");
  expect((await replaced).sort()).toEqual([false, true]);
  await expect.poll(() => client.text().match(/Forty/g)).toHaveLength(2);
  expect(client.text()).not.toContain("sealedblock");
  await expect.poll(() => markdownOf(roomId)).toMatch(/^Intro typed meanwhile\n/);
});

test("Markdown that nests without end is refused as a new room, and kept as text in a reply", async () => {
  const endless = `${">".repeat(50_000)} bottom`;
  await expect(newRoom(endless)).rejects.toEqual(refusal("too_large", /nested too deeply/));
  const roomId = await newRoom();
  await ask(roomId, "block");
  expect(await answer(roomId, "block", endless)).toBe(true);
  expect(await markdownOf(roomId)).toContain(`\\${endless}`);
});

test("reading Markdown stops at its deadline, and the next text is read as usual", () => {
  expect(readMarkdown("*a ".repeat(100_000), 50)).toBeUndefined();
  expect(readMarkdown("*a*")?.textContent).toBe("a");
});

test("an image in a reply stays text", async () => {
  const roomId = await newRoom();
  await ask(roomId, "block");
  await answer(roomId, "block", "![a](/a.png)");
  expect(await markdownOf(roomId)).toContain("> !\\[a]\\(/a.png)");
});

test("replacing a block that is not in the room changes nothing", async () => {
  const roomId = await newRoom("Intro");
  expect(await answer(roomId, "absent", "Forty")).toBe(false);
  expect(await markdownOf(roomId)).toBe("Intro");
});

test("another workspace cannot reach a document by its id, even while it is in memory", async () => {
  const roomId = await newRoom("Intro");
  await openRoom(ada, roomId);
  const eve = await (await host.addWorkspace()).addMember("Eve");
  await expect(eve.act(() => readDocument(roomId))).rejects.toMatchObject({ code: "not_found" });
  const question = { agent: "analyst", question: "?", blockId: "b" };
  await expect(eve.act(() => appendQuestion(roomId, question))).rejects.toMatchObject({ code: "not_found" });
  expect(await markdownOf(roomId)).toBe("Intro");
});
