import type { JSONContent } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import * as Y from "yjs";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { plainText, roomSchema } from "@/lib/editor/parse-markdown";
import { BODY_FIELD } from "@/lib/editor/schema";
import { writeMarkdown } from "@/lib/editor/write-markdown";
import { readableJson } from "@/lib/history/readable-json";
import { readTree } from "@/lib/editor/tree";
import { insertElements } from "@/lib/suggestions/y-blocks";
import { changeDocument, withDocument } from "./live-documents";
import { isTitleHeading } from "./markdown/title-heading";
import { readMarkdown } from "./read-markdown";

// These work whether or not anyone has the room open. They check no access, and must not be called in a transaction.

function blocksIn(document: Y.Doc, nodeName = "sealedBlock"): Y.XmlElement[] {
  const found = document.getXmlFragment(BODY_FIELD).createTreeWalker(() => true);
  return [...found].filter((node): node is Y.XmlElement => node instanceof Y.XmlElement && node.nodeName === nodeName);
}

function isEmptyParagraph(node: unknown): boolean {
  if (!(node instanceof Y.XmlElement) || node.nodeName !== "paragraph") return false;
  return node.toArray().every((child) => child instanceof Y.XmlText && child.length === 0);
}

/** Adds blocks at the end, above an empty line to go on writing in. */
export function appendNodes(roomId: string, nodes: Node[]): Promise<void> {
  return changeDocument(roomId, (draft) => {
    const body = draft.getXmlFragment(BODY_FIELD);
    if (!isEmptyParagraph(body.toArray().at(-1))) insertElements(body, body.length, [roomSchema.node("paragraph")]);
    insertElements(body, body.length - 1, nodes);
  });
}

/** Adds "@agent question" and its sealed block at the end. */
export function appendQuestion(
  roomId: string,
  { agent, question, blockId }: { agent: string; question: string; blockId: string },
): Promise<void> {
  const lines = ` ${question}`.split(/\r?\n/).flatMap((line, index) => {
    return [...(index > 0 ? [roomSchema.node("hardBreak")] : []), ...(line ? [roomSchema.text(line)] : [])];
  });
  return appendNodes(roomId, [
    roomSchema.node("paragraph", null, [roomSchema.node("agentMention", { name: agent }), ...lines]),
    roomSchema.node("sealedBlock", { id: blockId }),
  ]);
}

/** Turns each sealed block of that id into ordinary text, which every reader receives. False when there is none. */
export function replaceBlock(
  roomId: string,
  blockId: string,
  { agent, personName, markdown }: { agent: string; personName: string; markdown: string },
): Promise<boolean> {
  const reply = roomSchema.node(
    "agentReply",
    { agent, personName },
    readMarkdown(markdown)?.content ?? plainText(markdown),
  );
  return changeDocument(roomId, (draft) => {
    const blocks = blocksIn(draft).filter((block) => block.getAttribute("id") === blockId);
    for (const block of blocks) {
      const parent = block.parent as Y.XmlFragment;
      const index = parent.toArray().indexOf(block);
      parent.delete(index);
      insertElements(parent, index, [reply]);
    }
    return blocks.length > 0;
  });
}

export interface DocumentView {
  /** In reading order, each once. Editors write these ids, so one may name no block, or another room's. */
  blockIds: string[];
  liveBlockIds: string[];
  json: JSONContent;
  titleIsHeading: boolean;
  toMarkdown(renderBlock: (blockId: string) => string): string;
}

export function readDocument(roomId: string): Promise<DocumentView> {
  return withDocument(roomId, async ({ document, log }) => {
    const json = readableJson(roomSchema, readTree(document.getXmlFragment(BODY_FIELD)));
    const idsOf = (nodeName: string): string[] => [
      ...new Set(blocksIn(document, nodeName).map((block) => textAttribute(block.getAttributes(), "id"))),
    ];
    const [blockIds, liveBlockIds] = [idsOf("sealedBlock"), idsOf("liveBlock")];
    await log.committed();
    return {
      blockIds,
      liveBlockIds,
      json,
      titleIsHeading: isTitleHeading(document),
      toMarkdown: (renderBlock) => writeMarkdown(json, renderBlock),
    };
  });
}
