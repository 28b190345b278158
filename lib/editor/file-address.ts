import { WORKSPACE_PARAMETER } from "../api-headers";
import { CarrelError } from "../errors";

/** `POST /api/files?room=ID&name=NAME`, with the file as the body, answers a `RoomFileView`. `GET /api/files/ID` gives it back. */
export const FILES_PATH = "/api/files";

export const MAX_ROOM_FILE_MB = 25;

export function checkRoomFileSize(name: string, bytes: number): void {
  if (bytes <= MAX_ROOM_FILE_MB * 1024 ** 2) return;
  throw new CarrelError("too_large", `"${name}" is too large. A room's file can be at most ${MAX_ROOM_FILE_MB} MB.`);
}

export interface RoomFileView {
  id: string;
  roomId: string;
  name: string;
  size: number;
  /** Found from the bytes. Whatever is not a known image is `application/octet-stream`. */
  mediaType: string;
  /** What a document holds: the `src` of an image, or the `href` of an attachment. */
  address: string;
}

const ADDRESS = new RegExp(`^${FILES_PATH}/([0-9a-f-]{36})\\?${WORKSPACE_PARAMETER}=[\\w-]{1,100}$`);

/** It names the workspace, since an image's request cannot carry a header. */
export function fileAddress(workspaceSlug: string, fileId: string): string {
  return `${FILES_PATH}/${fileId}?${WORKSPACE_PARAMETER}=${workspaceSlug}`;
}

/** Undefined for any address but that of a room's file, which is the only kind that a page loads unasked. */
export function fileIdOf(address: unknown): string | undefined {
  return typeof address === "string" ? ADDRESS.exec(address)?.[1] : undefined;
}
