import type { JSONContent } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { prosemirrorToYDoc } from "@tiptap/y-tiptap";
import * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { fileIdOf } from "@/lib/editor/file-address";
import { parseMarkdown } from "@/lib/editor/parse-markdown";
import { BODY_FIELD } from "@/lib/editor/schema";
import { writeMarkdown } from "@/lib/editor/write-markdown";
import { isLocalAddress } from "@/lib/editor/links";
import { findTitle } from "./find-title";
import { markTitleAsHeading } from "./title-heading";

/** A new room's document, as a Yjs update. */
export type Snapshot = Uint8Array<ArrayBuffer>;

function snapshotOf(body: Node, titleIsHeading = false): Snapshot {
  const document = prosemirrorToYDoc(body, BODY_FIELD);
  if (titleIsHeading) markTitleAsHeading(document);
  return new Uint8Array(Y.encodeStateAsUpdate(document));
}

/** A link to a room or a file that is here already needs no change. */
const isOwnAddress = (address: string): boolean =>
  fileIdOf(address) !== undefined || /^\/w\/[\w-]+\/rooms\/[0-9a-f-]{36}/.test(address);

function localAddresses(document: Node): string[] {
  const found = new Set<string>();
  document.descendants(({ attrs, marks }) => {
    found.add(textAttribute(attrs, "src"));
    for (const mark of marks) found.add(textAttribute(mark.attrs, "href"));
  });
  return [...found].filter((address) => isLocalAddress(address) && !isOwnAddress(address));
}

/** Each takes and gives plain data, so that it can run on another thread. */
export const conversions = {
  readText: (markdown: string): Snapshot => snapshotOf(parseMarkdown(markdown)),

  readFile({ text, name }: { text: string; name: string }): { title: string; snapshot: Snapshot; addresses: string[] } {
    const { title, body, titleIsHeading } = findTitle(parseMarkdown(text), name);
    return { title, snapshot: snapshotOf(body, titleIsHeading), addresses: localAddresses(body) };
  },

  /** `blocks` holds the id of each sealed or live block, with the Markdown that stands for it. */
  write({ json, blocks }: { json: JSONContent; blocks: [string, string][] }): string {
    const markdownOf = new Map(blocks);
    return writeMarkdown(json, (blockId) => markdownOf.get(blockId) ?? "");
  },
};
