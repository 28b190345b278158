import { expect, test } from "vitest";
import { parseMarkdown, roomSchema } from "./parse-markdown";
import { questionIn } from "./question";

const read = (markdown: string) => questionIn(parseMarkdown(markdown).child(0), ["analyst", "analyst-2"]);

test.each([
  ["@analyst average bonus", "analyst", "average bonus"],
  ["@Analyst,\u00a0how **many**? ", "analyst", "how many?"],
  ["`@analyst-2 count rows`", "analyst-2", "count rows"],
  ["@analyst one\\\ntwo", "analyst", "one\ntwo"],
  ["@analyst", "analyst", ""],
])("%j asks %s %j", (markdown, agent, question) => {
  expect(read(markdown)).toEqual({ agent, question, typedName: { from: 0, to: agent.length + 1 } });
});

test.each([
  "ask @analyst later",
  "@analysts unite",
  "@analyst.example",
  "@ada hello",
  "# @analyst hi",
  "```\n@analyst hi",
])("%j asks nobody", (markdown) => {
  expect(read(markdown)).toBeUndefined();
});

test("a mention asks its agent", () => {
  const content = [roomSchema.node("agentMention", { name: "writer" }), roomSchema.text(" sum this up")];
  const paragraph = roomSchema.node("paragraph", null, content);
  expect(questionIn(paragraph, [])).toEqual({ agent: "writer", question: "sum this up" });
});
