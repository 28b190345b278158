import { BODY_FIELD } from "@/lib/editor/schema";
import { rewrite } from "@/lib/history/rewrite";
import { readTree, sameData } from "@/lib/editor/tree";
import { requireRoom } from "../../access/room-access";
import { record } from "../../journal/record";
import { inWorkspace } from "../../platform/database";
import { changeDocument } from "../live-documents";
import { compactUpdates } from "../update-log";
import { addVersion, beginHistory, versionText } from "./version-store";

/** Both are null when the room already had that text. */
export interface Restored {
  version: number | null;
  /** Holds the text as it was just before. Restoring it takes this restore back. */
  previous: number | null;
}

/** An edit like any other, so it merges with what is being typed, and no version is lost. */
export async function restoreVersion(roomId: string, number: number): Promise<Restored> {
  const wanted = await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "editor");
    await beginHistory(db, roomId);
    const text = await versionText(db, roomId, number);
    record(db, { type: "room.versionRestored", roomId, version: number });
    return text;
  });
  const changed = await changeDocument(
    roomId,
    (draft) => {
      const body = draft.getXmlFragment(BODY_FIELD);
      const current = readTree(body);
      rewrite(body, wanted, current);
      return !sameData(current, wanted);
    },
    { restoredFrom: number },
  );
  if (!changed) return { version: null, previous: null };
  return inWorkspace(async (db) => {
    const newest = { orderBy: { number: "desc" }, select: { number: true } } as const;
    const made = await db.roomVersion.findFirst({ where: { roomId, restoredFrom: number }, ...newest });
    const before =
      made && (await db.roomVersion.findFirst({ where: { roomId, number: { lt: made.number } }, ...newest }));
    return { version: made?.number ?? null, previous: before?.number ?? null };
  });
}

/** For text that should never have been in the room. The history begins again, and the log sheds what was deleted. */
export async function clearHistory(roomId: string): Promise<void> {
  await inWorkspace(async (db) => {
    await requireRoom(db, roomId, "owner");
    await addVersion(db, roomId, { kind: "start", authors: [] });
    const { _max: newest } = await db.roomVersion.aggregate({ where: { roomId }, _max: { number: true } });
    await db.roomVersion.deleteMany({ where: { roomId, number: { lt: newest.number ?? 0 } } });
    record(db, { type: "room.historyCleared", roomId });
  });
  await compactUpdates(roomId);
}
