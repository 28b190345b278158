import type { Node } from "@tiptap/pm/model";
import { prosemirrorToYDoc } from "@tiptap/y-tiptap";
import { textAttribute } from "@/lib/editor/agent-nodes";
import { fileIdOf } from "@/lib/editor/file-address";
import { BODY_FIELD } from "@/lib/editor/schema";
import type { FileToImport, ImportedRoom } from "@/lib/import/import-types";
import { isLocalAddress } from "@/lib/import/paths";
import type { RoomRole } from "../../platform/generated/client";
import { createRoomFrom } from "../create-room";
import { readMarkdownFile } from "../read-markdown";
import { markTitleAsHeading } from "../title-heading";
import { decodeFile } from "./decode-file";
import { findTitle } from "./find-title";

/** A link to a room or a file that is here already needs no change. */
const isOwnAddress = (address: string): boolean =>
  fileIdOf(address) !== undefined || /^\/w\/[\w-]+\/rooms\/[0-9a-f-]{36}/.test(address);

function localAddresses(document: Node): string[] {
  const found = new Set<string>();
  document.descendants(({ attrs, marks }) => {
    found.add(textAttribute(attrs, "src"));
    for (const mark of marks) found.add(textAttribute(mark.attrs, "href"));
  });
  return [...found].filter((address) => isLocalAddress(address) && !isOwnAddress(address));
}

export async function importRoom({
  name,
  content,
  encoding,
  ...placing
}: FileToImport & { everyone?: RoomRole }): Promise<ImportedRoom> {
  const { text, notes } = await decodeFile(Buffer.from(content, "base64"), encoding);
  const { title, body, titleIsHeading } = findTitle(readMarkdownFile(text), name);
  const document = prosemirrorToYDoc(body, BODY_FIELD);
  if (titleIsHeading) markTitleAsHeading(document);
  const { id, url } = await createRoomFrom(document, { title, ...placing });
  return { id, url, title, addresses: localAddresses(body), notes };
}
