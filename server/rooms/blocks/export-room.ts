import { contentMarkdown, placeholderMarkdown } from "@/lib/blocks/block-markdown";
import type { BlockView } from "@/lib/blocks/block-view";
import { requireRoom } from "../../access/room-access";
import { inWorkspace } from "../../platform/database";
import { readDocument } from "../documents";
import { loadBlocks } from "./block-store";
import { viewBlocks } from "./view-blocks";

/** A room's document for the current member, with `render` deciding what stands in each block's place. */
export async function roomMarkdown(
  roomId: string,
  render: (view: BlockView | undefined) => string,
): Promise<{ title: string; markdown: string }> {
  const { title } = await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
  const document = await readDocument(roomId);
  const { views } = await inWorkspace(async (db) =>
    viewBlocks(db, await loadBlocks(db, { roomId, id: { in: document.blockIds } })),
  );
  return { title, markdown: document.toMarkdown((blockId) => render(views.find(({ id }) => id === blockId))) };
}

/** An export is a reader like any other (P6). */
export function exportRoom(roomId: string): Promise<{ title: string; markdown: string }> {
  return roomMarkdown(roomId, (view) =>
    view?.state === "open" ? contentMarkdown(view.content) : placeholderMarkdown(view),
  );
}
