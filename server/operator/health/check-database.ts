import type pg from "pg";
import { installationTables } from "../../platform/before-workspace";
import { OLDEST_POSTGRES } from "../../platform/migrate";
import { counted, describeBytes } from "./amounts";
import { type Check, check, type Finding, ok, problem, warning } from "./check";

const SLOW_MS = 50;
const CROWDED = 0.8;

export interface DatabaseFacts {
  isEmbedded: boolean;
  version: string;
  encoding: string;
  bytes: number;
  latencyMs: number;
  connections: number;
  maxConnections: number;
  isDurable: boolean;
  isStandby: boolean;
}

export async function readDatabase(client: pg.Client, isEmbedded: boolean): Promise<DatabaseFacts> {
  // The quickest of three, since a busy process delays some answers by itself.
  let latencyMs = Infinity;
  for (let tries = 0; tries < 3; tries++) {
    const start = performance.now();
    await client.query("SELECT");
    latencyMs = Math.min(latencyMs, performance.now() - start);
  }
  const { rows } = await client.query<Omit<DatabaseFacts, "isEmbedded" | "latencyMs">>(
    `SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
       current_setting('server_encoding') AS encoding, pg_database_size(current_database())::float8 AS bytes,
       (SELECT sum(numbackends)::int FROM pg_stat_database) AS connections,
       current_setting('max_connections')::int AS "maxConnections",
       current_setting('fsync')::boolean AS "isDurable", pg_is_in_recovery() AS "isStandby"`,
  );
  return { ...(rows[0] as DatabaseFacts), isEmbedded, latencyMs };
}

function judgeDatabase(facts: DatabaseFacts): Finding {
  const { version, encoding, connections, maxConnections, latencyMs } = facts;
  if (parseInt(version) < OLDEST_POSTGRES || encoding !== "UTF8") {
    const remedy = `Set DATABASE_URL to a UTF8 database on Postgres ${OLDEST_POSTGRES} or later.`;
    return problem(`Carrel cannot use a ${encoding} database on Postgres ${version}.`, remedy);
  }
  if (facts.isStandby) return problem("The database is a read-only standby.", "Set DATABASE_URL to the primary.");
  if (connections >= maxConnections * CROWDED) {
    const remedy = "Close other programs' connections, or raise max_connections on an outside Postgres.";
    return warning(`${connections} of Postgres's ${maxConnections} connections are in use.`, remedy);
  }
  if (!facts.isDurable) {
    return warning(
      "Postgres runs without fsync, so a power cut can lose or damage data.",
      "Set fsync = on in Postgres.",
    );
  }
  if (latencyMs > SLOW_MS) {
    const remedy = "Look at the load on its machine, and keep Postgres on the same network as Carrel.";
    return warning(`The database takes ${Math.round(latencyMs)} ms to answer an empty query.`, remedy);
  }
  return ok(`${facts.isEmbedded ? "The embedded" : "An outside"} Postgres ${version} is answering.`);
}

export function checkDatabase(facts: DatabaseFacts): Check {
  return check("database", judgeDatabase(facts), {
    Postgres: `${facts.version}, ${facts.isEmbedded ? "embedded" : "outside"}`,
    Size: describeBytes(facts.bytes),
    Latency: `${facts.latencyMs.toFixed(1)} ms`,
    Connections: `${facts.connections} of ${facts.maxConnections}`,
  });
}

export interface IsolationFacts {
  /** Null when the role does not exist. */
  bypasses: boolean | null;
  isMember: boolean | null;
  secured: number;
  open: string[];
}

/** A table's owner passes its row-level security unless that is forced, as it is on the tables of datasets. */
export async function readIsolation(client: pg.Client): Promise<IsolationFacts> {
  const { rows } = await client.query<IsolationFacts>(
    `WITH app AS (SELECT oid, rolsuper OR rolbypassrls AS bypasses FROM pg_roles WHERE rolname = 'carrel_app'),
     tables AS (
       SELECT relname::text, relrowsecurity AND (relforcerowsecurity OR relowner NOT IN (SELECT oid FROM app)) AS secured
       FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
       WHERE relkind = 'r' AND nspname IN ('public', 'datasets') AND relname <> ALL($1)
         AND has_table_privilege((SELECT oid FROM app), c.oid, 'SELECT'))
     SELECT (SELECT bypasses FROM app), (SELECT pg_has_role(oid, 'MEMBER') FROM app) AS "isMember",
       (SELECT count(*)::int FROM tables WHERE secured) AS secured,
       ARRAY(SELECT relname FROM tables WHERE NOT secured ORDER BY 1) AS open`,
    [installationTables],
  );
  return rows[0] as IsolationFacts;
}

function judgeIsolation({ bypasses, isMember, open }: IsolationFacts): Finding {
  if (!isMember) {
    const remedy = "Have a Postgres administrator grant the role carrel_app to the user in DATABASE_URL.";
    return problem("The database's user cannot take the role carrel_app.", remedy);
  }
  if (bypasses) {
    const remedy = "Have a Postgres administrator run: ALTER ROLE carrel_app NOSUPERUSER NOBYPASSRLS";
    return problem("The role carrel_app passes row-level security, so workspaces are not kept apart.", remedy);
  }
  if (open.length > 0) {
    return problem(
      `Row-level security does not hold on ${counted(open.length, "table")}: ${open.slice(0, 5).join(", ")}.`,
      "Stop the server, and for each run: ALTER TABLE … ENABLE ROW LEVEL SECURITY. If carrel_app owns it, FORCE it too.",
    );
  }
  return ok("Postgres keeps each workspace's rows apart.");
}

export function checkIsolation(facts: IsolationFacts): Check {
  return check("isolation", judgeIsolation(facts), { Role: "carrel_app", "Tables secured": facts.secured });
}
