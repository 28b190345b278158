import { existsSync } from "node:fs";
import path from "node:path";

function findPackageRoot(folder: string): string {
  if (existsSync(path.join(folder, "prisma", "migrations"))) return folder;
  if (path.dirname(folder) === folder) throw new Error("Carrel's own files are incomplete. Install it again.");
  return findPackageRoot(path.dirname(folder));
}

/** The same folder whether this code runs from its source or from the bundle in `dist`. */
export const packageRoot: string = findPackageRoot(import.meta.dirname);
