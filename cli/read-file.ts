import { access, constants, readFile, stat } from "node:fs/promises";
import { CarrelError } from "@/lib/errors";
import { markedEncoding } from "@/lib/marked-encoding";

/** Refuses what is not a readable, ordinary file, and gives its size in bytes. */
export async function checkFile(path: string): Promise<number> {
  const stats = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((cause: unknown) => {
      const { code } = cause as NodeJS.ErrnoException;
      throw code === "ENOENT" || code === "ENOTDIR"
        ? new CarrelError("not_found", `There is no file at "${path}".`, { cause })
        : new CarrelError("invalid_input", `"${path}" cannot be opened (${code ?? "unknown cause"}).`, { cause });
    });
  if (stats.isDirectory()) throw new CarrelError("invalid_input", `"${path}" is a folder: give a file in it.`);
  if (!stats.isFile())
    throw new CarrelError("invalid_input", `"${path}" can be read only once: save it to a file first.`);
  return stats.size;
}

export async function readTextFile(path: string): Promise<string> {
  await checkFile(path);
  const bytes = await readFile(path);
  try {
    const text = new TextDecoder(markedEncoding(bytes), { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text.replace(/\r\n?/g, "\n");
  } catch {
    // Told below, with the other way in which a file is not text.
  }
  throw new CarrelError("invalid_input", `"${path}" is not text in UTF-8. Save it as UTF-8, and try again.`);
}
