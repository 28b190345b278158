import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import type { BlockView } from "@/lib/blocks/block-view";
import type { RenderBlock } from "@/lib/editor/markdown/exported-blocks";
import { LIVE_PLACEHOLDER } from "@/lib/live-blocks/live-markdown";
import { requireRoom } from "../../access/room-access";
import { inWorkspace } from "../../platform/database";
import { type DocumentView, readDocument } from "../documents";
import { convert } from "../markdown/convert";
import { withTitleHeading } from "../markdown/title-heading";
import { loadBlocks } from "./block-store";
import { viewBlocks } from "./view-blocks";

/** Gives the Markdown of those of a room's live blocks, by id, as the current member sees them. */
export type RenderLive = (roomId: string, ids: string[]) => Promise<Map<string, string>>;

type RenderSealed = (view: BlockView | undefined) => string;
type ReadersRoom = DocumentView & { title: string; renderBlock: RenderBlock };

/**
 * A room's document for the current member, with `render` deciding what stands in each sealed block's place. Without
 * `renderLive`, a live block is a placeholder that says nothing of its query.
 */
async function readersRoom(roomId: string, render: RenderSealed, renderLive?: RenderLive): Promise<ReadersRoom> {
  const { title } = await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
  const document = await readDocument(roomId);
  const { views } = await inWorkspace(async (db) =>
    viewBlocks(db, await loadBlocks(db, { roomId, id: { in: document.blockIds } })),
  );
  const live = await renderLive?.(roomId, document.liveBlockIds);
  const renderBlock: RenderBlock = (blockId) =>
    document.liveBlockIds.includes(blockId)
      ? (live?.get(blockId) ?? LIVE_PLACEHOLDER)
      : render(views.find(({ id }) => id === blockId));
  return { ...document, title, renderBlock };
}

async function asMarkdown(room: ReadersRoom): Promise<{ title: string; markdown: string }> {
  const { title, json, titleIsHeading, blockIds, liveBlockIds, renderBlock } = room;
  const blocks = [...blockIds, ...liveBlockIds].map((id): [string, string] => [id, renderBlock(id)]);
  const markdown = await convert("write", { json: titleIsHeading ? withTitleHeading(json, title) : json, blocks });
  return { title, markdown };
}

export async function roomMarkdown(roomId: string, render: RenderSealed): Promise<{ title: string; markdown: string }> {
  return asMarkdown(await readersRoom(roomId, render));
}

/** An export, in any format, is a reader like any other (P6). */
export function exportedRoom(roomId: string, renderLive: RenderLive): Promise<ReadersRoom> {
  return readersRoom(
    roomId,
    (view) => (view?.state === "open" ? contentMarkdown(view.content) : placeholderMarkdown(view)),
    renderLive,
  );
}

export async function exportRoom(roomId: string, renderLive: RenderLive): Promise<{ title: string; markdown: string }> {
  return asMarkdown(await exportedRoom(roomId, renderLive));
}
