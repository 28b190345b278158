import type pg from "pg";
import { CarrelError } from "@/lib/errors";
import type { Config } from "../../platform/config";
import { errorCode } from "../../platform/error-code";
import { connectAsOwner, readMigrations } from "../../platform/migrate";
import { mailSetting } from "../network/network-settings";
import { type Check, check, type CheckId, problem } from "./check";
import { checkDatabase, checkIsolation, readDatabase, readIsolation } from "./check-database";
import { checkJobs, checkMail, checkWorkers, countWorkerPools, readJobs } from "./check-jobs";
import { checkMigrations } from "./check-migrations";
import { checkSecret } from "./check-secret";
import { checkMachines, checkServers, readServers } from "./check-servers";
import type { ServerReport } from "./server-report";

const UNDEFINED_TABLE = "42P01";

export interface Examiner extends Pick<Config, "home" | "secret" | "databaseUrl" | "mail"> {
  /** A killed server's last report stays fresh for some seconds, and the examiner may know better. */
  isGone?: (server: ServerReport) => boolean;
}

export interface Examination {
  checks: Check[];
  servers: ServerReport[];
}

export function notInstalled(where: string): Check {
  const remedy = "Run `carrel serve` to make one, or give this command the server's CARREL_HOME and DATABASE_URL.";
  return check("installation", problem(`There is no installation in ${where} yet.`, remedy));
}

function unreadable(id: CheckId, error: unknown): Check {
  const remedy = "See Postgres's log. The user in DATABASE_URL must own the database, and nothing may keep it locked.";
  return check(id, problem(`The database did not answer this check (${errorCode(error)}).`, remedy));
}

function unreachable(error: unknown, isEmbedded: boolean): Check {
  const cause = error instanceof CarrelError ? error.message.replace(/: check DATABASE_URL\.$/, ".") : undefined;
  const remedy = isEmbedded
    ? "See postgres/log in the data folder, check that postgres.key is this database's own, and restart Carrel."
    : "Check that Postgres is running, and the host, port, user, password and database in DATABASE_URL.";
  return check("database", problem(cause ?? `The database cannot be opened (${errorCode(error)}).`, remedy));
}

async function checkWork(client: pg.Client, examiner: Examiner, servers: ServerReport[]): Promise<Check[]> {
  const jobs = await readJobs(client);
  const isServing = servers.length > 0;
  const isFixed = isServing ? servers.some(({ fixedMail }) => fixedMail) : examiner.mail !== undefined;
  const { rowCount: stored } = await client.query(`SELECT FROM "Setting" WHERE key = $1`, [mailSetting.key]);
  return [
    checkWorkers(await countWorkerPools(client), isServing),
    checkJobs(jobs, isServing),
    checkMail(isFixed ? "environment" : stored ? "stored" : undefined, jobs),
  ];
}

async function examineOn(client: pg.Client, examiner: Examiner): Promise<Examination> {
  await client.query("SET default_transaction_read_only = on; SET statement_timeout = '10s'");
  const checks = [checkDatabase(await readDatabase(client, !examiner.databaseUrl))];
  const { known, applied } = await readMigrations(client);
  if (applied.length === 0) return { checks: [...checks, notInstalled("this database")], servers: [] };
  const migrations = checkMigrations(known, applied);
  checks.push(migrations);
  const attempt = async (id: CheckId, run: () => Promise<Check | Check[]>): Promise<void> => {
    try {
      checks.push(...[await run()].flat());
    } catch (error) {
      // Another release has other tables, and the migrations' check has said so.
      if (migrations.status === "ok" || errorCode(error) !== UNDEFINED_TABLE) checks.push(unreadable(id, error));
    }
  };
  let servers: ServerReport[] = [];
  await attempt("isolation", async () => checkIsolation(await readIsolation(client)));
  await attempt("secret", () => checkSecret(client, examiner));
  await attempt("server", async () => {
    servers = (await readServers(client)).filter((server) => !examiner.isGone?.(server));
    return [checkServers(servers), ...checkMachines(servers)];
  });
  await attempt("jobs", () => checkWork(client, examiner, servers));
  return { checks, servers };
}

/** All that the database can tell, its servers' reports included. It never rejects, and its session cannot write. */
export async function examine(url: string, examiner: Examiner): Promise<Examination> {
  let client: pg.Client | undefined;
  try {
    client = await connectAsOwner(url);
    return await examineOn(client, examiner);
  } catch (error) {
    return {
      checks: [client ? unreadable("database", error) : unreachable(error, !examiner.databaseUrl)],
      servers: [],
    };
  } finally {
    await client?.end();
  }
}
