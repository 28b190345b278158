import type * as Y from "yjs";
import { hasEnded } from "@/lib/blocks/block-content";
import type { BlockView } from "@/lib/blocks/block-view";
import { BODY_FIELD } from "@/lib/editor/schema";
import { markdownFor } from "@/lib/suggestions/agent-text";
import { OBSTACLES, type SuggestionView } from "@/lib/suggestions/suggestion";
import { inWorkspace } from "../platform/database";
import { loadBlocks } from "../rooms/blocks/block-store";
import { viewBlocks } from "../rooms/blocks/view-blocks";
import { withDocument } from "../rooms/live-documents";
import { mergeInto } from "./apply-suggestion";
import { viewSuggestions } from "./view-suggestions";

interface Standing {
  /** `ready` can be accepted. `empty` has nothing to accept. `sealed` is sealed to this reader. */
  state: "ready" | "stale" | "working" | "empty" | "sealed";
  /** Why it is stale or empty. */
  reason?: string;
  /** Accepting it inserts a sealed block. */
  insertsSealed?: true;
  /** Markdown: the blocks that it addresses as they are now, and as accepting it would leave them. */
  before?: string;
  after?: string;
}

export type ListedSuggestion = Standing & { id: string; agent: string; person: string };

function standingOf(view: SuggestionView, block: BlockView | undefined, body: Y.XmlFragment): Standing {
  if (view.kind === "unchanged") return { state: "empty", reason: "The agent changed nothing." };
  if (view.kind === "edit") {
    const merge = mergeInto(body, view.span, view);
    if ("obstacle" in merge) return { state: "stale", reason: OBSTACLES[merge.obstacle] };
    return { state: "ready", before: markdownFor(merge.blocks), after: markdownFor(merge.result) };
  }
  if (block?.state !== "open") return { state: "sealed" };
  const { status, text, error = "Its run was cancelled." } = block.content;
  if (!hasEnded(status)) return { state: "working" };
  if (view.kind === "answer" && status !== "succeeded") return { state: "empty", reason: error };
  if (view.kind === "answer" && !view.labelled) return { state: "working" };
  return { state: "ready", insertsSealed: true, before: "", after: view.kind === "sealed" ? view.markdown : text };
}

/** A room's open suggestions in words, each tried against the document as it is now. */
export async function listSuggestions(roomId: string): Promise<ListedSuggestion[]> {
  const { views } = await viewSuggestions(roomId);
  const blockIds = views.flatMap(({ kind, blockId }) => (kind === "answer" || kind === "sealed" ? blockId : []));
  const { views: blocks } = await inWorkspace(async (db) =>
    viewBlocks(db, await loadBlocks(db, { id: { in: blockIds } })),
  );
  return withDocument(roomId, ({ document }) => {
    const body = document.getXmlFragment(BODY_FIELD);
    const listed = views.map((view): ListedSuggestion => {
      const block = blocks.find(({ id }) => id === view.blockId);
      return {
        id: view.id,
        agent: view.byline.agent,
        person: view.byline.personName,
        ...standingOf(view, block, body),
      };
    });
    return Promise.resolve(listed);
  });
}
