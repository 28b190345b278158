import { expect, test } from "vitest";
import { findMentions, handleFor, mentionBeingTyped } from "./mentions";

const person = (id: string, name: string) => ({ id, name, email: `${id}@acme.example` });
const people = [
  person("ann", "Ann"),
  person("lee", "Ann Lee"),
  person("sam1", "Sam"),
  person("sam2", "Sam"),
  person("tanaka", "田中"),
  person("poser", "Analyst"),
  person("odd", "A.*(b"),
];
const known = { people, agents: [{ name: "analyst" }] };

test.each([
  ["@Ann, and @ann lee.", ["ann", "lee"]],
  ["@Ann Leeds", ["ann"]],
  ["(@Ann)\n@Ann's", ["ann", "ann"]],
  ["@Anna @Ann-Marie @Ann.Other", []],
  ["bob@ann, https://x.example/@Ann, @ann@elsewhere.example", []],
  ["@sam2@acme.example.", ["sam2"]],
  ["@Sam", ["unclear"]],
  ["@Analyst", ["agent"]],
  ["これは@田中さん", ["tanaka"]],
  ["@A.*(b @Axx(b", ["odd"]],
])("%j mentions %j", (text, expected) => {
  expect(findMentions(text, known).map((mention) => mention.id ?? mention.kind)).toEqual(expected);
});

test("what the list of people writes names that person and no other", () => {
  for (const each of people) {
    const text = `😀 @${handleFor(each, known)} look`;
    expect(findMentions(text, known)).toMatchObject([{ id: each.id, start: 3, end: text.length - 5 }]);
  }
});

test("a mention is being typed after an @ that starts a word, on the same line", () => {
  expect(mentionBeingTyped("ask @Ann L")).toEqual({ start: 4, query: "Ann L" });
  for (const text of ["ann@ac", "at @ 5", "@Ann\nnext"]) expect(mentionBeingTyped(text)).toBeUndefined();
});
