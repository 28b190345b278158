import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import path from "node:path";
import { errorCode } from "../../platform/error-code";
import type { ServerReport } from "./server-report";

const reasons: Record<string, string> = { EACCES: "this user lacks permission", EROFS: "its disk is read-only" };

/** Writes nothing. A folder that is not there yet is judged by the one that it would be made in. */
export async function surveyFolder(home: string): Promise<ServerReport["folder"]> {
  let nearest = home;
  while (!existsSync(nearest)) nearest = path.dirname(nearest);
  try {
    if (!(await fs.stat(nearest)).isDirectory()) return { path: home, failure: "a file is in its way" };
    await fs.access(nearest, fs.constants.W_OK | fs.constants.X_OK | (nearest === home ? fs.constants.R_OK : 0));
    const { bavail, bsize } = await fs.statfs(nearest);
    return { path: home, freeBytes: bavail * bsize };
  } catch (error) {
    return { path: home, failure: reasons[errorCode(error)] ?? errorCode(error) };
  }
}
