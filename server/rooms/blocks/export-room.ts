import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import type { BlockView } from "@/lib/blocks/block-view";
import { LIVE_PLACEHOLDER } from "@/lib/live-blocks/live-markdown";
import { requireRoom } from "../../access/room-access";
import { inWorkspace } from "../../platform/database";
import { readDocument } from "../documents";
import { loadBlocks } from "./block-store";
import { viewBlocks } from "./view-blocks";

/** Gives the Markdown of those of a room's live blocks, by id, as the current member sees them. */
type RenderLive = (roomId: string, ids: string[]) => Promise<Map<string, string>>;

/**
 * A room's document for the current member, with `render` deciding what stands in each sealed block's place. Without
 * `renderLive`, a live block is a placeholder that says nothing of its query.
 */
export async function roomMarkdown(
  roomId: string,
  render: (view: BlockView | undefined) => string,
  renderLive?: RenderLive,
): Promise<{ title: string; markdown: string }> {
  const { title } = await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
  const document = await readDocument(roomId);
  const { views } = await inWorkspace(async (db) =>
    viewBlocks(db, await loadBlocks(db, { roomId, id: { in: document.blockIds } })),
  );
  const live = await renderLive?.(roomId, document.liveBlockIds);
  const markdown = document.toMarkdown((blockId) =>
    document.liveBlockIds.includes(blockId)
      ? (live?.get(blockId) ?? LIVE_PLACEHOLDER)
      : render(views.find(({ id }) => id === blockId)),
  );
  return { title, markdown };
}

/** An export is a reader like any other (P6). */
export function exportRoom(roomId: string, renderLive: RenderLive): Promise<{ title: string; markdown: string }> {
  return roomMarkdown(
    roomId,
    (view) => (view?.state === "open" ? contentMarkdown(view.content) : placeholderMarkdown(view)),
    renderLive,
  );
}
