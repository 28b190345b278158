import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { postgresAccount } from "./postgres-account";

/** A data folder opens under any build of this version, since its locale is Postgres's own and not the system's. */
const MAJOR_VERSION = 18;

function isUsable(bin: string): boolean {
  if (!existsSync(path.join(bin, "initdb"))) return false;
  const options = { ...postgresAccount, cwd: "/", encoding: "utf8", timeout: 10_000 } as const;
  const { status, stdout } = spawnSync(path.join(bin, "postgres"), ["--version"], options);
  return status === 0 && new RegExp(String.raw`\(PostgreSQL\) ${MAJOR_VERSION}\.`).test(stdout);
}

/** The folder of the machine's own Postgres of that version, on PATH or where Debian puts it, if its user can run it. */
export function installedPostgres(searchPath = process.env.PATH ?? ""): string | undefined {
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return [...folders, `/usr/lib/postgresql/${MAJOR_VERSION}/bin`].find(isUsable);
}
