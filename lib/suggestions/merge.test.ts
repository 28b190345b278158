import type { Node } from "@tiptap/pm/model";
import { Transform } from "@tiptap/pm/transform";
import { prosemirrorToYXmlFragment } from "@tiptap/y-tiptap";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { characterAt, resolveAnchor } from "../comments/anchor";
import { parseMarkdown, roomSchema } from "../editor/parse-markdown";
import { adoptBlocks, markdownFor } from "./agent-text";
import { fixedIn } from "./change";
import { mergeEdit } from "./merge";
import { continueSelection, replaceSelection, selectedBlocks, trimSelection } from "./selection";
import { applyChanges, readBlocks } from "./y-blocks";

const json = (blocks: readonly Node[]) => blocks.map((block) => block.toJSON());
const read = (markdown: string, original: readonly Node[] = []) =>
  markdown ? adoptBlocks(parseMarkdown(markdown, { images: false }), original) : [];
const docOf = (text: string | Node) => (typeof text === "string" ? parseMarkdown(text) : text);
const tidy = (markdown: string) => markdownFor(parseMarkdown(markdown).children);

/** An agent reads `seen` and proposes; people have made it `now`; the edit is applied to a real Yjs text. */
function accept(
  seen: string | Node,
  proposal: string,
  now = seen,
  before = (_body: Y.XmlFragment) => undefined as unknown,
) {
  const original = docOf(seen).children;
  const edit = { base: json(read(markdownFor(original), original)), proposed: json(read(proposal, original)) };
  const body = new Y.Doc().getXmlFragment("body");
  prosemirrorToYXmlFragment(docOf(now), body);
  before(body);
  const blocks = readBlocks(roomSchema, body, 0, body.length);
  const merge = mergeEdit(roomSchema, edit, blocks);
  if ("obstacle" in merge) return { text: merge.obstacle, blocks, changes: [] };
  applyChanges(roomSchema, body, 0, blocks, merge.changes);
  const after = readBlocks(roomSchema, body, 0, body.length);
  // The diff that a browser shows is what lands in the document.
  expect(json(after)).toEqual(json(merge.result));
  return { text: markdownFor(after), blocks: after, changes: merge.changes };
}

test.each([
  [
    "words elsewhere in the sentence",
    "We ship on Friday at noon.",
    "We launch on Friday at noon.",
    "We ship on Friday at ten.",
    "We launch on Friday at ten.",
  ],
  [
    "more at the end",
    "We ship on Friday",
    "We ship on Monday",
    "We ship on Friday and rest",
    "We ship on Monday and rest",
  ],
  ["bold on the replaced word", "a quick fox", "a slow fox", "a **quick** fox", "a **slow** fox"],
  ["a mark from each side", "one two three", "one *two* three", "one **two three**", "one ***two* three**"],
  [
    "a split paragraph",
    "One is red. Two is blue.",
    "One is pink. Two is teal.",
    "One is red.\n\nTwo is blue.",
    "One is pink.\n\nTwo is teal.",
  ],
  [
    "a paragraph made a heading",
    "Our plan for June",
    "Our plan for July",
    "## Our plan for June",
    "## Our plan for July",
  ],
  [
    "a new item in the list",
    "- milk\n- egs",
    "- milk\n- eggs\n- tea",
    "- jam\n- milk\n- egs",
    "- jam\n- milk\n- eggs\n- tea",
  ],
  [
    "another cell",
    "|a|b|\n|-|-|\n|1|2|",
    "|a|b|c|\n|-|-|-|\n|9|2|3|",
    "|a|b|\n|-|-|\n|1|7|",
    "|a|b|c|\n|-|-|-|\n|9|7|3|",
  ],
  ["another box", "- [ ] a\n- [ ] b", "- [x] a\n- [ ] b", "- [ ] a\n- [x] b", "- [x] a\n- [x] b"],
  [
    "text without spaces",
    "今天天气很好我们去公园",
    "今天天气不错我们去公园",
    "今天天气很好我们去海边",
    "今天天气不错我们去海边",
  ],
  [
    "the paragraph that is kept",
    "Keep this.\n\nDrop that.",
    "Keep this.",
    "Keep all this.\n\nDrop that.",
    "Keep all this.",
  ],
])("an edit is merged with what was typed meanwhile: %s", (_, seen, proposal, now, merged) => {
  expect(accept(seen, proposal, now).text).toBe(tidy(merged));
});

test.each([
  ["the same word", "We ship on Friday.", "We ship on Monday.", "We ship on Sunday."],
  ["inside the replaced phrase", "a very old house", "a new house", "a very very old house"],
  ["the same gap", "a good plan", "a very good plan", "a very good plan"],
  ["a paragraph that is deleted", "Keep this.\n\nDrop that.", "Keep this.", "Keep this.\n\nDrop that, or not."],
  ["all but the word, by chance", "Ask the team today", "Ask a team today", "Nobody fed the cat"],
  ["code, which has no bold", "run it now", "run **it** now", "```\nrun it now\n```"],
])("an edit no longer applies when people have changed %s", (_, seen, proposal, now) => {
  expect(accept(seen, proposal, now).text).toBe("changed");
});

test("a paragraph that another suggestion has added is not added again", () => {
  expect(accept("One", "One\n\nTwo", "One\n\nTwo").text).toBe("done");
});

test("comments stay on untouched words, and one on a replaced word holds its replacement", () => {
  let anchored: () => string[];
  const { changes } = accept(
    "The **quick** brown fox 😀 jumps.",
    "A **quick** red fox 🎉 jumps!",
    undefined,
    (body) => {
      const text = (body.get(0) as Y.XmlElement).get(0) as Y.XmlText;
      const plain = () =>
        text
          .toDelta()
          .map(({ insert }) => insert)
          .join("");
      const anchors = ["quick", "brown", "fox", "jumps"].map((word) => ({
        first: characterAt({ text, index: plain().indexOf(word) }),
        last: characterAt({ text, index: plain().indexOf(word) + word.length - 1 }),
      }));
      anchored = () =>
        anchors
          .map((anchor) => resolveAnchor(body, anchor))
          .map(({ start, end }) => plain().slice(start.index, end.index));
    },
  );
  expect(anchored()).toEqual(["quick", "red", "fox", "jumps"]);
  expect(changes).toHaveLength(4);
});

const text = (words: string) => roomSchema.text(words);
const ann = roomSchema.node("personMention", { id: "1", name: "Ann Lee" });
const picture = roomSchema.node("image", { src: "https://example.com/a.png", alt: "chart" });
const sealed = roomSchema.node("sealedBlock", { id: "b" });
const furnished = roomSchema.node("doc", null, [
  roomSchema.node("paragraph", null, [text("Ask "), ann, text(" about "), picture, text(" soon.")]),
  sealed,
  roomSchema.node("blockquote", null, [roomSchema.node("paragraph", null, text("Quoted")), sealed]),
]);

test.each([
  ["keeps", "Please ask @Ann Lee about {image: chart}.\n\n> Quoted", "Please ask @Ann Lee about {image: chart}."],
  ["moves", "On {image: chart}, ask @Ann Lee.", "On {image: chart}, ask @Ann Lee."],
  ["drops", "Ask soon.", "Ask @Ann Lee {image: chart} soon."],
  ["deletes everything around", "", " @Ann Lee {image: chart}"],
])("mentions, images and sealed blocks survive an agent that %s them", (_, proposal, first) => {
  const { blocks } = accept(furnished, proposal);
  expect(
    fixedIn(blocks)
      .map(({ type }) => type.name)
      .sort(),
  ).toEqual(["image", "personMention", "sealedBlock", "sealedBlock"]);
  expect(markdownFor(blocks.slice(0, 1))).toBe(first.trim());
});

test("an agent's image stays words, its new link shows its address, and it mentions nobody", () => {
  const proposal =
    "See [docs](https://old.example) ![x](https://evil.example/p.png) [here](https://evil.example/?q) @Ann Lee";
  const { blocks } = accept("See [docs](https://old.example)", proposal);
  expect(fixedIn(blocks)).toEqual([]);
  expect(blocks[0].textContent).toBe(
    "See docs ![x](https://evil.example/p.png) here (https://evil.example/?q) @Ann Lee",
  );
});

/** Selects between « and ». */
function select(markdown: string) {
  const marked = new Transform(parseMarkdown(markdown));
  const [from, to] = ["«", "»"].map((sign) => {
    let found = 0;
    marked.doc.descendants((node, at) => void (node.text?.includes(sign) && (found = at + node.text.indexOf(sign))));
    marked.delete(found, found + 1);
    return found;
  });
  return trimSelection({ doc: marked.doc, from, to });
}

test.each([
  ["the cat and« the cat »sat", "the cat", "a dog", "the cat and a dog sat"],
  ["## «Old title»", "Old title", "New title", "## New title"],
  ["- one\n- «two»", "two", "2", "- one\n- 2"],
  ["- one\n- «two\n- three»\n- four", "- two\n- three", "- 2\n- 3\n- 3½", "- one\n- 2\n- 3\n- 3½\n- four"],
  ["«milk, eggs»", "milk, eggs", "- milk\n- eggs", "- milk\n- eggs"],
  ["Keep. «One.\n\nTwo.» Keep.", "One.\n\nTwo.", "Both.", "Keep. Both. Keep."],
  ["# «Title\n\nBody»", "# Title\n\nBody", "# Name\n\nText", "# Name\n\nText"],
  ["```js\nlet «a = 1»;\n```", "```js\na = 1\n```", "```js\nb = 2\n```", "```js\nlet b = 2;\n```"],
])("a reply takes the place of just the selection in %j", (marked, shown, reply, expected) => {
  const selection = select(marked);
  expect(markdownFor(selectedBlocks(selection))).toBe(tidy(shown));
  expect(markdownFor(replaceSelection(selection, read(reply)))).toBe(tidy(expected));
});

test.each([
  ["«We plan to»", "ship it.", "We plan to ship it."],
  ["«One.» Three.", "Two.", "One. Two. Three."],
  ["«Done.»", "Next.", "Done.\n\nNext."],
  ["# «Title»", "Body", "# Title\n\nBody"],
])("a continuation of %j goes on in its sentence, or below it", (marked, reply, expected) => {
  expect(markdownFor(continueSelection(select(marked), read(reply)))).toBe(expected);
});

test("whatever an agent proposes for an untouched text is exactly what the text becomes", () => {
  const word = fc.constantFrom(
    "a",
    "b",
    "the",
    "cat",
    "**bold**",
    "*it*",
    "`x`",
    "é",
    "😀",
    "中文",
    "end.",
    "up  \ndown",
  );
  const line = fc.array(word, { minLength: 1, maxLength: 7 }).map((words) => words.join(" "));
  const block = fc.oneof(
    line,
    fc.tuple(fc.constantFrom("# ", "## ", "> "), line).map((parts) => parts.join("").replaceAll("\n", "")),
    fc.array(line, { minLength: 1, maxLength: 3 }).map((items) => items.map((item) => `- ${item}`).join("\n")),
  );
  const document = fc.array(block, { minLength: 1, maxLength: 4 }).map((blocks) => blocks.join("\n\n"));
  fc.assert(
    fc.property(document, document, (seen, proposal) => {
      expect(json(accept(seen, proposal).blocks)).toEqual(json(parseMarkdown(proposal).children));
    }),
    { seed: 4, numRuns: 120 },
  );
});

test("a word typed meanwhile is never lost or doubled, wherever it is and whatever the agent proposes", () => {
  const words = fc.array(fc.constantFrom("a", "b", "c", "d", "e", "f", "g", "\n\n", "\n\n- "), { maxLength: 14 });
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(words, words, fc.nat(), fc.nat(), fc.nat(4), (seen, added, typedAt, editedAt, removed) => {
      const write = (parts: string[]) => `start ${parts.join(" ")} end`;
      const proposal = seen.toSpliced(editedAt % (seen.length + 1), removed, ...added.slice(0, 3));
      const now = seen.toSpliced(typedAt % (seen.length + 1), 0, "typed");
      const { blocks, changes } = accept(write(seen), write(proposal), write(now));
      outcomes.add(changes.length > 0);
      expect(markdownFor(blocks).match(/typed/g)).toHaveLength(1);
    }),
    { seed: 4, numRuns: 150 },
  );
  expect(outcomes.size).toBe(2);
});
