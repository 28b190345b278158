import { readdir, readFile, realpath, stat } from "node:fs/promises";
import path from "node:path";
import { checkRoomFileSize } from "@/lib/editor/file-address";
import { CarrelError } from "@/lib/errors";
import type { ImportSource } from "@/lib/import/import-types";
import { isImageName, isMarkdownName, isPassedOver, looseKey } from "@/lib/import/paths";
import type { ChosenFile } from "@/lib/import/plan-rooms";
import { checkFile } from "./read-file";

const withSlashes = (native: string): string => native.split(path.sep).join("/");

/** ".." is among the names that are passed over. */
function isInside(folder: string, file: string): boolean {
  const way = path.relative(folder, file);
  return !path.isAbsolute(way) && !way.split(path.sep).some(isPassedOver);
}

/** Links to folders are not followed. One that cannot be listed goes to `unreadable`. */
async function listFiles(folder: string, unreadable: string[]): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => void unreadable.push(folder));
  const found: string[][] = [];
  for (const entry of entries?.filter(({ name }) => !isPassedOver(name)) ?? []) {
    const file = path.join(folder, entry.name);
    found.push(entry.isDirectory() ? await listFiles(file, unreadable) : [withSlashes(file)]);
  }
  return found.flat();
}

/**
 * The Markdown in the given files and folders. A document names the files to upload, and may come from anyone. So only
 * what lies in a given folder is opened, wherever a symbolic link points, and beside a given file only images.
 */
export async function folderSource(given: string[]): Promise<ImportSource & { unreadable: string[] }> {
  const files = new Map<string, ChosenFile>();
  const spellings = new Map<string, string>();
  const unreadable: string[] = [];
  const mayOpen: ((real: string) => boolean)[] = [];
  for (const each of given) {
    const isFolder = (await stat(each).catch(() => undefined))?.isDirectory();
    if (!isFolder) await checkFile(each);
    const real = await realpath(each);
    if (isFolder) {
      mayOpen.push((file) => isInside(real, file));
      for (const file of await listFiles(real, unreadable)) {
        spellings.set(looseKey(file), file);
        if (isMarkdownName(file)) files.set(file, { path: file, root: withSlashes(real) });
      }
    } else {
      mayOpen.push((file) => file === real || (isImageName(file) && isInside(path.dirname(real), file)));
      files.set(withSlashes(real), { path: withSlashes(real) });
    }
  }
  if (files.size === 0 && unreadable.length === 0)
    throw new CarrelError("not_found", `There is no Markdown file in "${given.join('" or "')}".`);

  async function open(wanted: string): Promise<Blob | undefined> {
    const real = await realpath(wanted)
      .catch(() => realpath(spellings.get(looseKey(wanted)) ?? wanted))
      .catch(() => undefined);
    if (real === undefined || !mayOpen.some((allows) => allows(real))) return undefined;
    const stats = await stat(real);
    if (!stats.isFile()) return undefined;
    checkRoomFileSize(path.basename(real), stats.size);
    const bytes = await readFile(real).catch((cause: unknown) => {
      const { code } = cause as NodeJS.ErrnoException;
      throw new CarrelError("invalid_input", `It cannot be opened (${code ?? "unknown cause"}).`, { cause });
    });
    return new Blob([bytes]);
  }
  return { files: [...files.values()], open, unreadable };
}
