import { existsSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CarrelError } from "@/lib/errors";
import type { Config } from "../../platform/config";
import { readSecretFile } from "../../platform/data-folder";
import { embeddedUrl, startEmbeddedPostgres } from "../../platform/embedded-postgres";
import { errorCode } from "../../platform/error-code";
import { type FolderLock, type Holder, lockFolder } from "../../platform/folder-lock";
import { type Check, check, problem } from "./check";
import { type Examination, examine, notInstalled } from "./examine";
import type { ServerReport } from "./server-report";

const WAIT_MS = 30_000;
const RETRY_MS = 150;

export interface Visit extends Examination {
  /** A server has this data folder, and so the port. */
  isHeld: boolean;
}

const only = (found: Check, isHeld = false): Visit => ({ checks: [found], servers: [], isHeld });

export function usesFolder({ hostname, folder }: ServerReport, home: string): boolean {
  return hostname === os.hostname() && folder.path === home;
}

/** Waits out a command, and a server that is opening its database or stopping. */
async function settledHolder(home: string, signal: AbortSignal): Promise<FolderLock | Holder> {
  for (const end = Date.now() + WAIT_MS; ; await sleep(RETRY_MS, undefined, { signal })) {
    const found = await lockFolder(home, { stay: "brief" });
    if ("release" in found || found.database || Date.now() > end) return found;
  }
}

async function postgresKey(home: string): Promise<string> {
  const file = path.join(home, "postgres.key");
  return readSecretFile(file).catch(() => {
    throw new CarrelError("invalid_input", `${file} is missing, damaged or unreadable.`);
  });
}

async function visitServer(config: Config, { database, pid }: Holder): Promise<Visit> {
  if (!database) {
    const summary = `${pid ? `Process ${pid}` : "A process"} holds the data folder, and does not answer.`;
    return only(check("server", problem(summary, "See its log. If it has hung, end it and start Carrel again.")), true);
  }
  if ((database === "outside") !== Boolean(config.databaseUrl)) {
    const summary = `The running server uses ${database === "outside" ? "an outside" : "the embedded"} database.`;
    return only(check("settings", problem(summary, "Give this command the same DATABASE_URL as the server.")), true);
  }
  const url = config.databaseUrl ?? embeddedUrl(Number(database), await postgresKey(config.home));
  const { checks, servers } = await examine(url, config);
  if (servers.length > 0 || !checks.some(({ id }) => id === "server")) return { checks, servers, isHeld: true };
  const silent = problem(
    "A server holds the data folder, and does not report to this database.",
    "If it is starting, try again. Otherwise compare its DATABASE_URL with this one, see its log, and restart it.",
  );
  return {
    checks: checks.map((each) => (each.id === "server" ? { ...each, ...silent } : each)),
    servers,
    isHeld: true,
  };
}

/** The embedded Postgres can be read only while it runs, so it is started for the length of the visit. */
async function visitStopped(config: Config, signal: AbortSignal): Promise<Examination> {
  const { home, databaseUrl } = config;
  if (databaseUrl) return examine(databaseUrl, { ...config, isGone: (server) => usesFolder(server, home) });
  if (!existsSync(path.join(home, "postgres", "data"))) return only(notInstalled(home));
  const postgres = await startEmbeddedPostgres(path.join(home, "postgres"), await postgresKey(home), signal);
  return examine(postgres.url, { ...config, isGone: () => true }).finally(() => postgres.stop());
}

/** Examines the database that these settings name, served or not. It makes no folder, secret or table. */
export async function visitDatabase(config: Config, canWrite: boolean, signal: AbortSignal): Promise<Visit> {
  const { home, databaseUrl } = config;
  const isUsed = ["lock", "postgres"].some((name) => existsSync(path.join(home, name)));
  if (!canWrite || !isUsed) {
    if (databaseUrl) return { ...(await examine(databaseUrl, config)), isHeld: false };
    return canWrite ? only(notInstalled(home)) : { checks: [], servers: [], isHeld: false };
  }
  let found: FolderLock | Holder | undefined;
  try {
    found = await settledHolder(home, signal);
    if (!("release" in found)) return await visitServer(config, found);
    return { ...(await visitStopped(config, signal).finally(found.release.bind(found))), isHeld: false };
  } catch (error) {
    const cause =
      error instanceof CarrelError ? error.message : `The data folder cannot be opened (${errorCode(error)}).`;
    const remedy =
      "Run this as the server's user, and see postgres/log in the data folder. Restore what is lost from a backup.";
    return only(check("database", problem(cause, remedy)), found !== undefined && !("release" in found));
  }
}
