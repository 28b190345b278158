import { randomUUID } from "node:crypto";
import os from "node:os";
import { CarrelError } from "@/lib/errors";
import { version } from "@/package.json";
import type { Config } from "../../platform/config";
import { installationPool } from "../../platform/database";
import { BEAT_MS, DEAD_AFTER_SECONDS } from "../../platform/jobs";
import { logFailure } from "../../platform/log";
import { fixedSite } from "../../platform/site";
import { sandboxes } from "../../runs/sandboxes";
import type { ServerReport } from "./server-report";
import { surveyFolder } from "./survey-folder";

/** The settings that the process started with, and the port that it got. */
export type Machine = Pick<Config, "home" | "host" | "port" | "databaseUrl" | "secret">;

interface ThisServer {
  machine: Machine;
  /** Of the database in use, embedded or not. */
  databaseUrl: string;
  /** Reports now, without waiting for the next beat. */
  beat: () => Promise<void>;
}

let reporting: ThisServer | undefined;

export function thisServer(): ThisServer {
  if (!reporting) throw new CarrelError("unavailable", "The server is starting or shutting down.");
  return reporting;
}

async function describeSelf({ home, host, port }: Machine, startedAt: string): Promise<ServerReport> {
  const { url, mail } = fixedSite();
  const { name, doesNotStop } = sandboxes().tier;
  return {
    ...{ hostname: os.hostname(), pid: process.pid, startedAt, version, node: process.versions.node },
    ...{ url, host, port, fixedMail: mail !== undefined, folder: await surveyFolder(home) },
    ...{ tier: { name, doesNotStop }, sandboxes: sandboxes().census() },
  };
}

/** Keeps in Postgres what only this process knows, for `carrel doctor` and the other servers. Returns the way to stop. */
export async function startReporting(machine: Machine, databaseUrl: string): Promise<() => Promise<void>> {
  const [id, startedAt] = [randomUUID(), new Date().toISOString()];
  const report = async (): Promise<void> => {
    await installationPool().query(
      `INSERT INTO "ServerProcess" (id, report) VALUES ($1, $2)
       ON CONFLICT (id) DO UPDATE SET "beatAt" = now(), report = excluded.report`,
      [id, await describeSelf(machine, startedAt)],
    );
  };
  // One server uses a folder at a time, so an earlier one on this folder is gone, however fresh its last beat.
  await installationPool().query(
    `DELETE FROM "ServerProcess" WHERE "beatAt" < now() - make_interval(secs => $1)
       OR (report->>'hostname' = $2 AND report->'folder'->>'path' = $3)`,
    [DEAD_AFTER_SECONDS, os.hostname(), machine.home],
  );
  await report();
  let beating = Promise.resolve();
  const beat = (): Promise<void> =>
    (beating = beating.then(report).catch((error: unknown) => logFailure("reporting this server's health", error)));
  const timer = setInterval(() => void beat(), BEAT_MS);
  reporting = { machine, databaseUrl, beat };

  return async () => {
    reporting = undefined;
    clearInterval(timer);
    await beating;
    await installationPool()
      .query(`DELETE FROM "ServerProcess" WHERE id = $1`, [id])
      .catch((error: unknown) => logFailure("marking this server stopped", error));
  };
}
