import path from "node:path";
import { Logger, runMigrations } from "graphile-worker";
import pg from "pg";
import Postgrator from "postgrator";
import { CarrelError } from "@/lib/errors";
import { errorCode } from "./error-code";
import { packageRoot } from "./package-root";

const MIGRATION_LOCK = 0x63617272;
const CONNECT_MS = 10_000;
export const OLDEST_POSTGRES = 15;
const INSUFFICIENT_PRIVILEGE = "42501";

function reasonOf(error: unknown): string {
  return (error instanceof Error && error.message) || errorCode(error);
}

/** As the database's owner, outside every pool. */
export async function connectAsOwner(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_MS });
  // A lost connection also fails the query under way; unheard, the event would end the process.
  client.on("error", () => undefined);
  await client.connect().catch((cause: unknown) => {
    const problem = `The database at ${client.host}:${client.port} cannot be opened (${reasonOf(cause)})`;
    throw new CarrelError("unavailable", `${problem}: check DATABASE_URL.`, { cause });
  });
  return client;
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rowCount } = await client.query(
    "SELECT WHERE current_setting('server_version_num')::int >= $1 AND current_setting('server_encoding') = 'UTF8'",
    [OLDEST_POSTGRES * 10_000],
  );
  if (rowCount === 0) {
    throw new CarrelError(
      "invalid_input",
      `DATABASE_URL must name a UTF8 database on Postgres ${OLDEST_POSTGRES} or later.`,
    );
  }
}

const folder = path.join(packageRoot, "prisma", "migrations");

function postgratorOn(client: pg.Client): Postgrator {
  return new Postgrator({
    driver: "pg",
    // The folder's own name is no pattern, whatever brackets it holds.
    migrationPattern: `${folder.replace(/[\\*?()[\]]/g, "\\$&")}/*.sql`,
    schemaTable: "migrations.applied",
    newline: "LF",
    execQuery: (query) => client.query(query),
  });
}

export interface MigrationState {
  version: number;
  name: string;
  md5: string;
}

/** This release's migrations, and those that the database has had. Changes nothing. */
export async function readMigrations(
  client: pg.Client,
): Promise<{ known: MigrationState[]; applied: MigrationState[] }> {
  const known = (await postgratorOn(client).getMigrations()).map(({ version, name, md5 }) => ({ version, name, md5 }));
  const { rowCount } = await client.query("SELECT WHERE to_regclass('migrations.applied') IS NOT NULL");
  if (rowCount === 0) return { known, applied: [] };
  const { rows } = await client.query<MigrationState>(
    "SELECT version::int, name, md5 FROM migrations.applied WHERE version > 0 ORDER BY version",
  );
  return { known, applied: rows };
}

async function applyMigrations(client: pg.Client): Promise<void> {
  const postgrator = postgratorOn(client);
  if ((await postgrator.getMigrations()).length === 0) {
    throw new CarrelError("unavailable", `No migrations were found in ${folder}: install Carrel again, elsewhere.`);
  }
  await client.query("BEGIN");
  if ((await postgrator.getDatabaseVersion()) > (await postgrator.getMaxVersion())) {
    throw new CarrelError("conflict", "The database is from a newer release of Carrel: upgrade Carrel to open it.");
  }
  await postgrator.migrate();
  await client.query("COMMIT");
}

function migrationFailure(cause: unknown): CarrelError {
  if (cause instanceof CarrelError) return cause;
  if (errorCode(cause) !== INSUFFICIENT_PRIVILEGE) {
    return new CarrelError("unavailable", `The database could not be migrated: ${reasonOf(cause)}.`, { cause });
  }
  const needs = "own the database, and either have CREATEROLE or be a member of the role carrel_app";
  return new CarrelError("forbidden", `The user in DATABASE_URL must ${needs} (${reasonOf(cause)}).`, { cause });
}

/** Brings the database up to this release. Safe to call from several processes at once. */
export async function migrate(url: string): Promise<void> {
  const client = await connectAsOwner(url);
  try {
    await checkServer(client);
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    await applyMigrations(client);
    await runMigrations({ connectionString: url, logger: new Logger(() => () => undefined) });
  } catch (cause) {
    throw migrationFailure(cause);
  } finally {
    await client.end();
  }
}
