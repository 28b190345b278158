import { getSchema } from "@tiptap/core";
import { Transform } from "@tiptap/pm/transform";
import { initProseMirrorDoc, updateYFragment } from "@tiptap/y-tiptap";
import { expect, test } from "vitest";
import * as Y from "yjs";
import { buildNode, readTree } from "./tree";
import { keepOriginals } from "./keep-unknown";
import { schemaExtensions } from "./schema";
import { tolerateUnknown } from "./tolerant-schema";

const schema = tolerateUnknown(getSchema(schemaExtensions()));
const text = (words: string, formats = {}) => ({ runs: [{ text: words, formats }] });
const element = (type: string, children = [], attrs = {}) => ({ type, attrs, children });
const paragraph = (words: string) => element("paragraph", [text(words)]);
const poll = element("poll", [paragraph("Lunch?"), element("option", [text("Soup")])], { votes: 3 });

/** Binds a document as the editor does. `edit` writes a ProseMirror change back to Yjs. */
function open(trees, using = schema) {
  const body = new Y.Doc().getXmlFragment("body");
  body.insert(0, trees.map(buildNode));
  keepOriginals(body);
  const { doc, meta } = initProseMirrorDoc(body, using);
  const edit = async (change: (transform: Transform) => Transform) => {
    body.doc.transact(() => updateYFragment(body.doc, body, change(new Transform(doc)).doc, meta));
    await Promise.resolve();
  };
  return { body, doc, edit };
}

const strange = [
  ["an unknown block", poll],
  ["an unknown node in a line", element("paragraph", [text("a"), element("emoji", [], { name: "tea" }), text("b")])],
  ["an unknown mark", element("paragraph", [text("bright", { highlight: { colour: "red" } })])],
  ["an unknown item in a list", element("bulletList", [element("listItem", [paragraph("a")]), poll])],
  ["a block in a line", element("paragraph", [element("blockquote", [paragraph("quoted")])])],
];

test.each(strange)("%s survives opening the document and editing around it", async (_name, tree) => {
  expect(readTree(open([tree], getSchema(schemaExtensions())).body)).not.toEqual([tree]);
  const { body, edit } = open([paragraph("before"), tree, paragraph("after")]);
  const original = body.get(1);
  await edit((change) => change.insert(1, schema.text("Just ")));
  expect(readTree(body)).toEqual([paragraph("Just before"), tree, paragraph("after")]);
  expect(body.get(1)).toBe(original);
  await edit((change) => change.insert(change.doc.content.size - 1, schema.text("!")).insert(1, schema.text("Well ")));
  expect(readTree(body)).toEqual([paragraph("Well before"), tree, paragraph("after!")]);
});

test.each(strange)("%s survives being moved", async (_name, tree) => {
  const { body, doc, edit } = open([tree, paragraph("one"), paragraph("two")]);
  await edit((change) => change.insert(doc.content.size, doc.child(0)).delete(0, doc.child(0).nodeSize));
  expect(readTree(body)).toEqual([paragraph("one"), paragraph("two"), tree]);
});

test("typing in a line keeps its unknown node and mark", async () => {
  const bright = { highlight: { colour: "red" } };
  const line = (words: string) => element("paragraph", [text(words, bright), element("emoji", [], { name: "tea" })]);
  const { body, doc, edit } = open([line("ab")]);
  expect(doc.child(0).child(1).type.name).toBe("unknownInline");
  await edit((change) => change.insert(2, schema.text("x", doc.resolve(2).marks())));
  expect(readTree(body)).toEqual([line("axb")]);
});

test("a list item that has lost its first line stays editable, and a list with no item goes", () => {
  const inner = element("bulletList", [element("listItem", [paragraph("kept")])]);
  const { body, doc } = open([element("bulletList", [element("listItem", [inner])]), element("bulletList")]);
  expect(doc.toString()).toBe('doc(bulletList(listItem(paragraph, bulletList(listItem(paragraph("kept"))))))');
  expect(body.length).toBe(1);
});
