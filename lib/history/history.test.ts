import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { compare } from "./compare";
import { rewrite } from "./rewrite";
import { buildNode, readTree } from "../editor/tree";

const text = (words: string, formats = {}) => ({ runs: [{ text: words, formats }] });
const element = (type: string, children = [], attrs = {}) => ({ type, attrs, children });
const paragraph = (words: string) => element("paragraph", [text(words)]);

function bodyOf(trees) {
  const body = new Y.Doc().getXmlFragment("body");
  body.insert(0, trees.map(buildNode));
  return body;
}

const words = fc.array(fc.constantFrom("a", "bb", " ", " ", "日", "😀", "😁", "é", "\n"), {
  minLength: 1,
  maxLength: 8,
});
const formats = fc.constantFrom({}, { bold: {} }, { link: { href: "/a" } }, { bold: {}, link: { href: "/b" } });
const runs = fc.record({
  runs: fc.array(fc.record({ text: words.map((some) => some.join("")), formats }), { maxLength: 3 }),
});
const attrs = fc.constantFrom({}, { level: 1 }, { level: 2, id: "x" });
const line = fc.record({
  type: fc.constantFrom("paragraph", "heading"),
  attrs,
  children: fc.array(fc.oneof(runs, runs, fc.constant(element("hardBreak"))), { maxLength: 3 }),
});
const holder = (child) =>
  fc.record({ type: fc.constantFrom("list", "strange"), attrs, children: fc.array(child, { maxLength: 3 }) });
const documents = fc.array(fc.oneof(line, holder(line), holder(holder(line))), { maxLength: 6 });

/** One side of a comparison, as text. */
const side = (nodes, without: string): string =>
  nodes
    .map((node) => (node.change === without ? "" : (node.text ?? `<${node.type}>${side(node.children, without)}</>`)))
    .join("");
const flat = (trees): string =>
  trees.map((tree) => tree.runs?.map((run) => run.text).join("") ?? `<${tree.type}>${flat(tree.children)}</>`).join("");

test("any document can be rewritten into any other, and their comparison holds exactly both", () => {
  fc.assert(
    fc.property(documents, documents, (from, to) => {
      const [body, before, after] = [bodyOf(from), readTree(bodyOf(from)), readTree(bodyOf(to))];
      rewrite(body, after);
      expect(readTree(body)).toEqual(after);
      const compared = compare(before, after);
      expect([side(compared, "added"), side(compared, "removed")]).toEqual([flat(before), flat(after)]);
    }),
    { seed: 4, numRuns: 150 },
  );
});

test("a rewrite keeps the words between its edits, in a paragraph that has moved down", () => {
  const body = bodyOf([paragraph("We ship on Monday if all is well"), paragraph("The end")]);
  const anchor = Y.createRelativePositionFromTypeIndex(body.get(0).get(0), "We ship on Monday if ".length);
  rewrite(body, [paragraph("A new start"), paragraph("They ship on Friday if all is calm"), paragraph("The end")]);
  const { type, index } = Y.createAbsolutePositionFromRelativePosition(anchor, body.doc);
  expect(type.toString().slice(index)).toBe("all is calm");
});

test("a comparison reads by phrases, and tells new words from new formatting", () => {
  const shown = (before, after) =>
    compare([before], [after])[0]
      .children.map(({ text, change }) => (change ? `[${change} ${text}]` : text))
      .join("");
  expect(
    shown(paragraph("We will ship it next Monday for sure"), paragraph("We will ship it on Friday for sure")),
  ).toBe("We will ship it [removed next Monday][added on Friday] for sure");
  expect(shown(paragraph("明天发布"), paragraph("今天发布"))).toBe("[removed 明][added 今]天发布");
  expect(shown(paragraph("Now"), element("paragraph", [text("Now", { bold: {} })]))).toBe("[changed Now]");
});
