import type { JSONContent } from "@tiptap/core";
import { Fragment, type Node } from "@tiptap/pm/model";
import { textAttribute } from "../editor/agent-nodes";
import { writeMarkdown } from "../editor/write-markdown";
import { fixedIn, isFixed } from "./change";

/** The words that stand for a mention or an image in what an agent reads and writes. */
function standIn({ type, attrs }: Node): string {
  if (type.name.endsWith("Mention")) return `@${textAttribute(attrs, "name")}`;
  return `{${[type.name, textAttribute(attrs, "alt").trim()].filter(Boolean).join(": ")}}`;
}

function shown(node: Node): JSONContent[] {
  const json = node.copy().toJSON() as JSONContent;
  if (node.isText) return [node.toJSON() as JSONContent];
  if (isFixed(node)) return node.isInline ? [{ type: "text", text: standIn(node), marks: json.marks }] : [];
  const content = node.children.flatMap(shown);
  // Its byline would come back as a paragraph of the text.
  return [node.type.name === "agentReply" ? { type: "blockquote", content } : { ...json, content }];
}

/** Blocks as an agent is shown them for editing. Sealed and live blocks and attachments are left out. */
export function markdownFor(blocks: readonly Node[]): string {
  return writeMarkdown({ type: "doc", content: blocks.flatMap(shown) }, () => "");
}

/** Takes from `atoms` each one whose stand-in is in the text. */
function restoreAtoms(node: Node, atoms: Node[]): Node[] {
  const { textContent: text, marks, type } = node;
  for (const [index, atom] of atoms.entries()) {
    const words = standIn(atom);
    const at = text.search(new RegExp(`${words.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}(?![A-Za-z0-9])`));
    if (at < 0) continue;
    atoms.splice(index, 1);
    const restore = (part: string): Node[] => (part ? restoreAtoms(type.schema.text(part, marks), atoms) : []);
    return [...restore(text.slice(0, at)), atom, ...restore(text.slice(at + words.length))];
  }
  return [node];
}

const addressOf = (node: Node | undefined): string =>
  textAttribute(node?.marks.find(({ type }) => type.name === "link")?.attrs, "href");
const addressesIn = (nodes: readonly Node[]): string[] =>
  nodes.flatMap((node) => [addressOf(node), ...addressesIn(node.children)]);

/**
 * An agent's Markdown, parsed without images, made fit to stand in place of `original`: the mentions and images that
 * it kept are themselves again, and a link that is new shows its whole address.
 */
export function adoptBlocks(parsed: Node, original: readonly Node[]): readonly Node[] {
  const atoms = fixedIn(original)
    .filter(({ isInline }) => isInline)
    .sort((a, b) => standIn(b).length - standIn(a).length);
  const known = new Set(["", ...addressesIn(original)]);

  function adopt(node: Node, index: number, siblings: readonly Node[]): Node[] {
    if (node.type.spec.code) return [node];
    if (!node.isText) return [node.copy(Fragment.fromArray(node.children.flatMap(adopt)))];
    const address = addressOf(node);
    if (known.has(address) || address.replace(/^(mailto:|http:\/\/(?=www\.))/, "") === node.text)
      return restoreAtoms(node, atoms);
    const { schema } = node.type;
    const words = node.mark(node.marks.filter(({ type }) => type.name !== "link"));
    if (addressOf(siblings[index + 1]) === address) return [words];
    return [words, schema.text(" ("), schema.text(address, [schema.mark("link", { href: address })]), schema.text(")")];
  }
  return parsed.children.flatMap(adopt);
}
