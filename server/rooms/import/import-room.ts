import type { FileToImport, ImportedRoom } from "@/lib/import/import-types";
import type { RoomRole } from "../../platform/generated/client";
import { createRoomFrom } from "../create-room";
import { convert } from "../markdown/convert";
import { decodeFile } from "./decode-file";

export async function importRoom(file: FileToImport & { everyone?: RoomRole }): Promise<ImportedRoom> {
  const { name, content, encoding, parentId, everyone } = file;
  const { text, notes } = await decodeFile(Buffer.from(content, "base64"), encoding);
  const { title, snapshot, addresses } = await convert("readFile", { text, name });
  const { id, url } = await createRoomFrom(snapshot, { title, parentId, everyone });
  return { id, url, title, addresses, notes };
}
