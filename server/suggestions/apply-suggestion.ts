import type { Node } from "@tiptap/pm/model";
import type * as Y from "yjs";
import { roomSchema } from "@/lib/editor/parse-markdown";
import { BODY_FIELD } from "@/lib/editor/schema";
import { type Merge, mergeEdit } from "@/lib/suggestions/merge";
import { findSpan } from "@/lib/suggestions/span";
import type { Edit, Obstacle, Span } from "@/lib/suggestions/suggestion";
import { applyChanges, insertElements, readBlocks } from "@/lib/suggestions/y-blocks";
import type { StoredSuggestion } from "./suggestion-store";

/** The ids of the suggestions that are in the text. An id commits with its change, so none is ever made twice (P9). */
const APPLIED_FIELD = "appliedSuggestions";

export function mergeInto(body: Y.XmlFragment, span: Span, edit: Edit): Merge & { first: number; blocks: Node[] } {
  const { from: first, to } = findSpan(body, span);
  const blocks = readBlocks(roomSchema, body, first, to);
  return { first, blocks: blocks ?? [], ...(blocks ? mergeEdit(roomSchema, edit, blocks) : { obstacle: "changed" }) };
}

/** Safe to repeat. Of a labelled suggestion, the document receives only the id of its sealed block (P6). */
export function applySuggestion(draft: Y.Doc, suggestion: StoredSuggestion): Obstacle | undefined {
  const { id, roomId, blockId, span } = suggestion;
  const [body, applied] = [draft.getXmlFragment(BODY_FIELD), draft.getMap(APPLIED_FIELD)];
  if (applied.has(id)) return undefined;
  const content = suggestion.content.openForRoom(roomId);
  if (content?.kind === "edit") {
    const merge = mergeInto(body, span, content);
    if ("obstacle" in merge) return merge.obstacle;
    applyChanges(roomSchema, body, merge.first, merge.blocks, merge.changes);
  } else {
    const block = roomSchema.node("sealedBlock", { id: content?.kind === "answer" ? blockId : id });
    insertElements(body, Math.min(findSpan(body, span).to, findSpan(body, null).to), [block]);
  }
  applied.set(id, true);
  return undefined;
}
