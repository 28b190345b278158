import { CarrelError } from "@/lib/errors";
import type { ImportSource } from "@/lib/import/import-types";
import { isMarkdownName, isPassedOver, looseKey } from "@/lib/import/paths";

/** Each file by its path, which starts with the chosen folder's name. */
export type ChosenFiles = Map<string, () => Promise<File>>;

export function pickedFiles(files: File[]): ChosenFiles {
  const isWanted = ({ webkitRelativePath }: File): boolean =>
    !webkitRelativePath.split("/").slice(1).some(isPassedOver);
  return new Map(
    files.filter(isWanted).map((file) => [file.webkitRelativePath || file.name, () => Promise.resolve(file)]),
  );
}

async function addEntry(entry: FileSystemEntry, chosen: ChosenFiles): Promise<void> {
  if (entry.isFile) {
    chosen.set(
      entry.fullPath.slice(1),
      () => new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    );
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // A folder is read a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return;
    for (const inside of entries.filter(({ name }) => !isPassedOver(name))) await addEntry(inside, chosen);
  }
}

/** Call it during the drop, after which the browser empties `transfer`. */
export async function droppedFiles(transfer: DataTransfer): Promise<ChosenFiles> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return pickedFiles([...transfer.files]);
  const chosen: ChosenFiles = new Map();
  for (const entry of entries) await addEntry(entry, chosen);
  return chosen;
}

export function sourceOf(chosen: ChosenFiles): ImportSource {
  const files = [...chosen.keys()]
    .filter(isMarkdownName)
    .map((path) => ({ path, root: path.includes("/") ? path.split("/")[0] : undefined }));
  if (files.length === 0)
    throw new CarrelError(
      "invalid_input",
      "There is no Markdown among these files. A Markdown file's name ends in .md.",
    );
  const spellings = new Map([...chosen].map(([path, open]) => [looseKey(path), open]));
  return { files, open: async (path) => (chosen.get(path) ?? spellings.get(looseKey(path)))?.() };
}
