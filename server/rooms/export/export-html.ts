import type { JSONContent } from "@tiptap/core";
import { fileIdOf } from "@/lib/editor/file-address";
import { exportedBlocks } from "@/lib/editor/markdown/exported-blocks";
import { site } from "../../platform/site";
import { exportedRoom, type RenderLive } from "../blocks/export-room";
import { readRoomFile } from "../files/room-files";
import { writeHtml } from "./write-html";

/** The page is built in memory, so images past this many characters become links. */
const MAX_EMBEDDED_CHARACTERS = 64 * 1024 ** 2;

const imagesIn = (nodes: JSONContent[] = []): JSONContent[] =>
  nodes.flatMap((node) => (node.type === "image" ? [node] : imagesIn(node.content)));

/** Only files that the current member can open, and that are images by their own bytes. */
async function dataAddress(fileId: string): Promise<string | undefined> {
  const file = await readRoomFile(fileId);
  if (!file?.mediaType.startsWith("image/")) return undefined;
  return `data:${file.mediaType};base64,${file.bytes.toString("base64")}`;
}

async function embedImages(blocks: JSONContent[]): Promise<Map<JSONContent, string>> {
  const embedded = new Map<JSONContent, string>();
  const read = new Map<string, string | undefined>();
  let characters = 0;
  for (const image of imagesIn(blocks)) {
    const fileId = fileIdOf(image.attrs?.src);
    if (fileId === undefined) continue;
    if (!read.has(fileId)) read.set(fileId, await dataAddress(fileId));
    const data = read.get(fileId);
    if ((characters += data?.length ?? 0) > MAX_EMBEDDED_CHARACTERS) break;
    if (data) embedded.set(image, data);
  }
  return embedded;
}

/** The room as the current member sees it (P6), in one file. */
export async function exportHtml(roomId: string, renderLive: RenderLive): Promise<{ title: string; html: string }> {
  const { title, json, renderBlock } = await exportedRoom(roomId, renderLive);
  const blocks = exportedBlocks(json.content ?? [], renderBlock);
  return { title, html: writeHtml({ title, blocks, siteUrl: site().url, embedded: await embedImages(blocks) }) };
}
