import { createHash } from "node:crypto";
import type { Node } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { roomSchema } from "@/lib/editor/parse-markdown";
import { markdownFor } from "@/lib/suggestions/agent-text";
import { isFixed } from "@/lib/suggestions/change";
import { readBlock } from "@/lib/suggestions/y-blocks";

const digest = (text: string, length: number): string =>
  createHash("sha256").update(text).digest("hex").slice(0, length);

/** Names each top-level block for as long as it lasts, whatever is typed in it. */
export function blockNames(body: Y.XmlFragment): string[] {
  return body.toArray().map(({ _item }) => digest(JSON.stringify(_item?.id), 10));
}

/** An address is a block's name and the version of its text, so that an edit is measured against what the agent read. */
export function addressOf(name: string, markdown: string): string {
  return `${name}-${digest(markdown, 6)}`;
}

export interface AddressedBlock {
  id: string;
  markdown: string;
  /** An agent can write next to it, and cannot change or remove it. */
  fixed?: true;
}

/** The top-level blocks that hold something. `describe` gives the text for a fixed one, or nothing to leave it out. */
export function* addressBlocks(body: Y.XmlFragment, describe: (block: Node) => string): Generator<AddressedBlock> {
  const names = blockNames(body);
  for (const [index, element] of body.toArray().entries()) {
    const block = readBlock(roomSchema, element);
    const markdown = block && (isFixed(block) ? describe(block) : markdownFor([block]));
    if (!block || !markdown) continue;
    yield { id: addressOf(names[index] ?? "", markdown), markdown, ...(isFixed(block) && { fixed: true }) };
  }
}
