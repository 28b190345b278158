import { checkRoomFileSize } from "../editor/file-address";
import { type ImportedRoom, type ImportSource, type ImportTarget, messageOf } from "./import-types";
import { isMarkdownName, looseKey, nameOf, resolveAddress, withoutEnding } from "./paths";
import type { ChosenFile, PlannedRoom } from "./plan-rooms";

/** Finds the room that a path became. Wikis leave out a page's ending, and site builders write ".html" for it. */
export function roomFinder(made: Map<PlannedRoom, ImportedRoom>): (path: string) => ImportedRoom | undefined {
  const exact = new Map<string, ImportedRoom>();
  const loose = new Map<string, ImportedRoom>();
  for (const [{ file, folder }, room] of made) {
    for (const path of [file?.path, folder].filter((each) => each !== undefined)) {
      exact.set(path, room);
      loose.set(looseKey(withoutEnding(path)), room);
    }
  }
  return (path) => exact.get(path) ?? loose.get(looseKey(withoutEnding(path).replace(/\.html$/i, "")));
}

/** Points a room's links at the other new rooms, and uploads the files that it shows or links to. Gives what went wrong. */
export async function linkRoom(
  { file, room }: { file: ChosenFile; room: ImportedRoom },
  findRoom: ReturnType<typeof roomFinder>,
  { source, target, signal }: { source: ImportSource; target: ImportTarget; signal?: AbortSignal },
): Promise<string[]> {
  const uploaded = new Map<string, string>();
  async function newAddress(address: string): Promise<string | undefined> {
    const path = resolveAddress(address, file.path, file.root);
    if (path === undefined) return undefined;
    const linked = findRoom(path);
    if (linked) return `${new URL(linked.url).pathname}${/#.*/.exec(address)?.[0] ?? ""}`;
    const content = isMarkdownName(path) || uploaded.has(path) ? undefined : await source.open(path);
    if (content) {
      checkRoomFileSize(nameOf(path), content.size);
      uploaded.set(path, await target.upload(room.id, nameOf(path), content));
    }
    return uploaded.get(path);
  }

  const changes: { from: string; to: string }[] = [];
  const notes: string[] = [];
  for (const from of room.addresses) {
    try {
      if (signal?.aborted) throw new Error("The import was stopped.");
      const to = await newAddress(from);
      if (to === undefined) notes.push(`"${from}" is not among the imported files, and was left as it is.`);
      else changes.push({ from, to });
    } catch (error) {
      notes.push(`"${from}" was left as it is. ${messageOf(error)}`);
    }
  }
  try {
    if (changes.length > 0) await target.relink(room.id, changes);
  } catch (error) {
    notes.push(`Its links and images were left as they are. ${messageOf(error)}`);
  }
  return notes;
}
