import fs from "node:fs/promises";
import path from "node:path";
import { CarrelError } from "@/lib/errors";

/** The file gets its name only once it is whole, so a failure leaves neither a short file nor a spoilt older one. */
export async function saveFile(file: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await fs.writeFile(partial, bytes, { flag: "wx", mode: 0o600 });
    await fs.rename(partial, file);
  } catch (error) {
    await fs.rm(partial, { force: true }).catch(() => undefined);
    if (error instanceof CarrelError) throw error;
    const { code = "unknown cause" } = error as NodeJS.ErrnoException;
    throw new CarrelError("invalid_input", `"${file}" cannot be written (${code}).`);
  }
}

/**
 * Saving replaces what has the name, which must not be a folder, a link or a device. A missing folder is found here too,
 * before the journal records an export that nobody got.
 */
export async function checkOutFile(file: string): Promise<void> {
  const existing = await fs.lstat(file).catch(() => undefined);
  if (existing && !existing.isFile()) {
    throw new CarrelError("invalid_input", "--out names a folder, a link or a device. Name a file.");
  }
  const folder = path.dirname(file);
  if (!(await fs.stat(folder).catch(() => undefined))?.isDirectory()) {
    throw new CarrelError("invalid_input", `"${file}" cannot be written: there is no folder "${folder}".`);
  }
}
