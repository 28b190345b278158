import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CarrelError } from "@/lib/errors";
import { runAs } from "./actor";
import type { Config } from "./config";
import { prepareDataFolder, storedSecret } from "./data-folder";
import { openDatabase } from "./database";
import { type EmbeddedPostgres, embeddedUrl, startEmbeddedPostgres } from "./embedded-postgres";
import { type FolderLock, lockFolder } from "./folder-lock";
import { migrate } from "./migrate";
import { adoptSecret } from "./secrets";

const RETRY_MS = 150;

export async function installationSecret({ secret, home }: Config): Promise<string> {
  return secret ?? storedSecret(home, "secret.key");
}

/** The caller must hold the data folder's lock. */
export async function startOwnPostgres(home: string, signal: AbortSignal): Promise<EmbeddedPostgres> {
  return startEmbeddedPostgres(path.join(home, "postgres"), await storedSecret(home, "postgres.key"), signal);
}

/** Waits out a command or a server that is stopping, and refuses to join a running server. */
export async function lockForServer(home: string, signal: AbortSignal): Promise<FolderLock> {
  await prepareDataFolder(home);
  for (;;) {
    const found = await lockFolder(home, { stay: "server" });
    if ("release" in found) return found;
    if (found.stay === "server") {
      const who = found.pid ? `Another Carrel server (process ${found.pid})` : "Another Carrel server";
      throw new CarrelError("conflict", `${who} is using ${home}: stop it, or set CARREL_HOME to another folder.`);
    }
    await sleep(RETRY_MS, undefined, { signal });
  }
}

/** Uses the running server's Postgres, and otherwise starts it for the length of the work. */
async function withEmbedded<T>(home: string, signal: AbortSignal, work: (url: string) => Promise<T>): Promise<T> {
  for (;;) {
    const found = await lockFolder(home, { stay: "brief" });
    if ("release" in found) {
      let postgres: EmbeddedPostgres | undefined;
      try {
        postgres = await startOwnPostgres(home, signal);
        await migrate(postgres.url);
        signal.throwIfAborted();
        return await work(postgres.url);
      } finally {
        await postgres?.stop();
        await found.release();
      }
    }
    if (found.database === "outside") {
      throw new CarrelError("invalid_input", "The running server uses an outside database: set the same DATABASE_URL.");
    }
    if (found.database) return work(embeddedUrl(found.database, await storedSecret(home, "postgres.key")));
    await sleep(RETRY_MS, undefined, { signal });
  }
}

/** For the operator's commands: does the work as the system, whether or not a server is running. */
export async function withInstallation<T>(config: Config, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  await prepareDataFolder(config.home);
  const workOn = async (url: string): Promise<T> => {
    const close = await openDatabase(url);
    return runAs({ kind: "system" }, async () => {
      await adoptSecret(await installationSecret(config));
      return work();
    }).finally(close);
  };
  if (!config.databaseUrl) return withEmbedded(config.home, signal, workOn);
  await migrate(config.databaseUrl);
  return workOn(config.databaseUrl);
}
