import * as Y from "yjs";
import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { requireRoom } from "../access/room-access";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { withDocument } from "./live-documents";

/** Only `saved` and `no_access` let the browser forget the edits. */
export type MergeOutcome =
  { outcome: "saved" | "no_access" | "other_person" } | { outcome: "read_only"; title: string };

function requireUpdate(update: Uint8Array): void {
  try {
    Y.decodeUpdate(update);
  } catch {
    throw new CarrelError("invalid_input", "Those edits are damaged, and cannot be merged.");
  }
}

/**
 * Takes edits that a browser kept, without a socket. `personId` is who made them, and they are merged as nobody else.
 * Safe to repeat.
 */
export async function mergeEdits(roomId: string, personId: string, updates: Uint8Array[]): Promise<MergeOutcome> {
  if (personId !== currentMember().personId) return { outcome: "other_person" };
  const room = await inWorkspace((db) => requireRoom(db, roomId, "viewer")).catch((error: unknown) => {
    if (error instanceof CarrelError && error.code === "not_found") return undefined;
    throw error;
  });
  if (!room) return { outcome: "no_access" };
  updates.forEach(requireUpdate);
  return withDocument(roomId, async (live) => {
    if (allows(room.access, "editor")) live.apply(updates, personId);
    else {
      // They may have arrived just before the demotion, and only the answer was cut off.
      const held = Y.snapshot(live.document);
      if (!updates.every((update) => Y.snapshotContainsUpdate(held, update)))
        return { outcome: "read_only", title: room.title };
    }
    await live.saved(personId);
    return { outcome: "saved" };
  });
}
