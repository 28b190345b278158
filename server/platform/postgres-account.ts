import { spawnSync } from "node:child_process";
import fs from "node:fs/promises";
import path from "node:path";
import { CarrelError } from "@/lib/errors";

/** Postgres refuses to run as root, so there it runs as nobody. Otherwise it runs as the current user. */
export const postgresAccount: { uid: number; gid: number } | undefined =
  process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

export function postgresCanEnter(folder: string): boolean {
  return !postgresAccount || spawnSync("/bin/sh", ["-c", 'test -x "$0"', folder], postgresAccount).status === 0;
}

export async function handToPostgres(file: string): Promise<void> {
  if (postgresAccount) await fs.lchown(file, postgresAccount.uid, postgresAccount.gid);
}

/** A copy that root made belongs to root, and is handed back. Another user's database is left alone. */
export async function claimDatabaseFiles(data: string): Promise<void> {
  const { uid } = await fs.stat(data);
  if (uid === 0 && postgresAccount) {
    for (const entry of await fs.readdir(data, { recursive: true })) await handToPostgres(path.join(data, entry));
    await handToPostgres(data);
  } else if (uid !== (postgresAccount?.uid ?? process.getuid?.())) {
    throw new CarrelError("forbidden", `The database in ${data} belongs to user ${uid}: run Carrel as its maker.`);
  }
  await fs.chmod(data, 0o700);
}
