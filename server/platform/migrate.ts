import path from "node:path";
import { Logger, runMigrations } from "graphile-worker";
import pg from "pg";
import Postgrator from "postgrator";
import { CarrelError } from "@/lib/errors";
import { packageRoot } from "./package-root";

const MIGRATION_LOCK = 0x63617272;

/** Brings the database up to this release. Safe to call from several processes at once. */
export async function migrate(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url });
  await client.connect();
  try {
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    await client.query("BEGIN");
    const postgrator = new Postgrator({
      driver: "pg",
      migrationPattern: path.join(packageRoot, "prisma/migrations/*.sql").replaceAll(path.sep, "/"),
      schemaTable: "migrations.applied",
      newline: "LF",
      execQuery: (query) => client.query(query),
    });
    if ((await postgrator.getDatabaseVersion()) > (await postgrator.getMaxVersion())) {
      throw new CarrelError("conflict", "The database is from a newer release of Carrel. Upgrade Carrel to open it.");
    }
    await postgrator.migrate();
    await client.query("COMMIT");
    await runMigrations({ connectionString: url, logger: new Logger(() => () => undefined) });
  } finally {
    await client.end();
  }
}
