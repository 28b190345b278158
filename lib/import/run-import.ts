import { TOO_DEEP } from "../room-tree";
import {
  type ImportedRoom,
  type ImportEntry,
  type ImportOptions,
  type ImportSource,
  type ImportTarget,
  messageOf,
} from "./import-types";
import { linkRoom, roomFinder } from "./link-rooms";
import { MARKDOWN_TOO_LONG, MAX_MARKDOWN_BYTES } from "./paths";
import { type PlannedRoom, planRooms } from "./plan-rooms";

/** The share of the progress bar for making rooms. The rest is for links and images. */
const ROOMS_SHARE = 0.7;

async function readBase64(source: ImportSource, path: string): Promise<string> {
  const content = await source.open(path);
  if (!content) throw new Error("It is gone, or leads outside the folder.");
  if (content.size > MAX_MARKDOWN_BYTES) throw new Error(MARKDOWN_TOO_LONG);
  return btoa(Array.from(new Uint8Array(await content.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * Each room is made whole, and its links are changed only once all exist, so an import that is cut short leaves no
 * room without its text. A file that fails is reported, and the rest go on.
 */
export async function runImport(
  source: ImportSource,
  target: ImportTarget,
  { parentId, encoding, signal, onProgress }: ImportOptions = {},
): Promise<ImportEntry[]> {
  const plan = planRooms(source.files);
  const made = new Map<PlannedRoom, ImportedRoom>();
  const entries = new Map<PlannedRoom, ImportEntry>();

  async function addInside(parent: PlannedRoom | undefined, name: string, content: string): Promise<ImportedRoom> {
    if (parent && !made.has(parent)) return addInside(parent.parent, name, content);
    try {
      return await target.addRoom({ name, content, encoding, parentId: parent ? made.get(parent)?.id : parentId });
    } catch (error) {
      if (!parent || messageOf(error) !== TOO_DEEP) throw error;
      const room = await addInside(parent.parent, name, content);
      return { ...room, notes: [...new Set([...room.notes, `${TOO_DEEP} This one stands higher than its file did.`])] };
    }
  }

  async function add(planned: PlannedRoom, entry: ImportEntry): Promise<void> {
    const { name, file, folder, parent } = planned;
    try {
      const room = await addInside(parent, name, file ? await readBase64(source, file.path) : "");
      made.set(planned, room);
      Object.assign(entry, { room: { id: room.id, url: room.url, title: room.title }, notes: room.notes });
    } catch (error) {
      entry.error = messageOf(error);
      // The files inside still need their folder.
      const empty = file && folder !== undefined && (await addInside(parent, name, "").catch(() => undefined));
      if (empty) made.set(planned, empty);
    }
  }

  for (const [index, planned] of plan.entries()) {
    const entry: ImportEntry = { path: planned.file?.path ?? `${planned.folder}/`, notes: [] };
    entries.set(planned, entry);
    if (signal?.aborted) entry.error = "The import was stopped before this.";
    else {
      onProgress?.(entry.path, (ROOMS_SHARE * index) / plan.length);
      await add(planned, entry);
    }
  }

  const findRoom = roomFinder(made);
  const linking = [...made].filter(([, { addresses }]) => addresses.length > 0);
  for (const [index, [planned, room]] of linking.entries()) {
    const { file } = planned;
    if (!file) continue;
    if (!signal?.aborted) onProgress?.(file.path, ROOMS_SHARE + ((1 - ROOMS_SHARE) * index) / linking.length);
    entries.get(planned)?.notes.push(...(await linkRoom({ file, room }, findRoom, { source, target, signal })));
  }
  return [...entries.values()];
}
