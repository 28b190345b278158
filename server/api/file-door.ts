import type { IncomingMessage, ServerResponse } from "node:http";
import { checkRoomFileSize, FILES_PATH, type RoomFileView } from "@/lib/editor/file-address";
import { checkStorable } from "@/lib/storable";
import { currentMember } from "../platform/actor";
import { openRoomFile, storeRoomFile } from "../rooms/files/room-files";
import { contentDisposition } from "./content-disposition";
import { urlOf } from "./identify";
import { streamTo } from "./stream-to";

export function handleFileUpload(request: IncomingMessage): Promise<RoomFileView> {
  const { room = "", name = "" } = Object.fromEntries(urlOf(request).searchParams);
  checkStorable([room, name]);
  checkRoomFileSize(name, Number(request.headers["content-length"] ?? 0));
  return storeRoomFile(room, name, request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>);
}

/** Anyone who edits a room can store a file, so only a bitmap is shown in place. */
export async function handleFileDownload(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const member = currentMember();
  const { name, size, mediaType, slices } = await openRoomFile(urlOf(request).pathname.slice(FILES_PATH.length + 1));
  const isBitmap = mediaType.startsWith("image/") && mediaType !== "image/svg+xml";
  response.writeHead(200, {
    "content-type": mediaType,
    "content-length": size,
    "content-disposition": contentDisposition(isBitmap ? "inline" : "attachment", name),
  });
  await streamTo(request, response, member, slices);
}
