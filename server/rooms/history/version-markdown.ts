import { roomSchema } from "@/lib/editor/parse-markdown";
import { BODY_FIELD } from "@/lib/editor/schema";
import { writeMarkdown } from "@/lib/editor/write-markdown";
import { readableJson } from "@/lib/history/readable-json";
import { readTree, type Tree } from "@/lib/editor/tree";
import { inWorkspace } from "../../platform/database";
import { withDocument } from "../live-documents";
import { readVersion, requireHistory } from "./read-history";

/** A block's content is not part of a version, so it would be the same on both sides of any comparison. */
const BLOCK = "*(A sealed or live block)*";

async function textNow(roomId: string): Promise<Tree[]> {
  await inWorkspace((db) => requireHistory(db, roomId));
  return withDocument(roomId, ({ document }) => Promise.resolve(readTree(document.getXmlFragment(BODY_FIELD))));
}

/** Without a number, the text as it is now, written the same way. */
export async function versionMarkdown(roomId: string, number?: number): Promise<{ markdown: string }> {
  const text = await (number === undefined ? textNow(roomId) : readVersion(roomId, number));
  return { markdown: writeMarkdown(readableJson(roomSchema, text), () => BLOCK) };
}
