import fc from "fast-check";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { clueFor, followClue } from "./clue";
import { documentText } from "./document-text";

function documentOf(...lines: string[]) {
  const body = new Y.Doc().getXmlFragment("default");
  const texts = lines.map((line) => new Y.XmlText(line));
  for (const text of texts) {
    const paragraph = new Y.XmlElement("paragraph");
    body.push([paragraph]);
    paragraph.push([text]);
  }
  return { body, texts };
}

const rangeIn = (text: string, words: string) => ({
  from: text.indexOf(words),
  to: text.indexOf(words) + words.length,
});
const anchorOn = (body, words: string) => documentText(body).anchorAt(rangeIn(documentText(body).text, words));

function wordsOf(body, anchor) {
  const { text, offsetsOf } = documentText(body);
  const offsets = offsetsOf(anchor);
  return offsets && text.slice(offsets.from, offsets.to);
}

test("two people's edits at once leave an anchor on what remains of its text, for both", () => {
  const edit = fc.record({ who: fc.nat(1), at: fc.nat(40), erases: fc.boolean(), syncs: fc.boolean() });
  const property = fc.property(fc.array(edit, { maxLength: 40 }), (edits) => {
    const { body } = documentOf("abcKLMNxyz");
    const anchor = anchorOn(body, "KLMN");
    const docs = [body.doc, new Y.Doc()];
    const sync = () => docs.forEach((doc, at) => Y.applyUpdate(docs[1 - at], Y.encodeStateAsUpdate(doc)));
    sync();
    for (const { who, at, erases, syncs } of edits) {
      const text = docs[who].getXmlFragment("default").get(0).get(0);
      if (erases && text.length > 0) text.delete(at % text.length, 1);
      else text.insert(at % (text.length + 1), ".");
      if (syncs) sync();
    }
    sync();
    const [mine, theirs] = docs.map((doc) => wordsOf(doc.getXmlFragment("default"), anchor));
    expect(mine).toBe(theirs);
    expect((mine ?? "").replaceAll(".", "")).toBe(documentText(body).text.replace(/[^A-Z]/g, ""));
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test("typing at an edge stays outside, and deleting one end's paragraph keeps the rest", () => {
  const { body, texts } = documentOf("one two", "three four");
  const anchor = anchorOn(body, "two\nthree");
  texts[0].insert(4, "<");
  texts[1].insert(5, ">");
  expect(wordsOf(body, anchor)).toBe("two\nthree");
  body.delete(0);
  expect(wordsOf(body, anchor)).toBe("three");
  body.delete(0);
  expect(wordsOf(body, anchor)).toBeUndefined();
});

test("an anchor reaches nothing outside the room's text", () => {
  const { body } = documentOf("open");
  const other = body.doc.getXmlFragment("other");
  other.push([new Y.XmlText("elsewhere")]);
  expect(wordsOf(body, anchorOn(other, "elsewhere"))).toBeUndefined();
  expect(wordsOf(body, { first: { client: 1, clock: 9 }, last: { client: 1, clock: 9 } })).toBeUndefined();
});

test.each([
  ["moved", "Intro.\nShip the beta in March.", "beta in March", "Ship the beta in March.\nIntro.", 9],
  ["moved alone", "Intro. Ship the beta in March. End.", "Ship the beta in March", "Ship the beta in March", 0],
  [
    "among twins",
    "Costs fell in May, at last.\nSales rose in May.",
    "May",
    "Sales rose in May.\nCosts fell in May, at last.",
    33,
  ],
  ["short, in a short document", "Q3", "Q3", "Q3", 0],
  [
    "deleted, with a twin",
    "Ship the beta in March.\nShip the beta in March?",
    "Ship the beta in March",
    "\nShip the beta in March?",
  ],
  ["deleted, and typed elsewhere", "The total is wrong here.", "total", "Sum\ntotal\nrows"],
])("a clue finds text that was written anew, and no stranger: %s", (_, before, words, after, from = undefined) => {
  expect(followClue(after, clueFor(before, rangeIn(before, words)))?.from).toBe(from);
});
