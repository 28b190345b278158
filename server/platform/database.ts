import pg from "pg";
import { CarrelError } from "@/lib/errors";
import { currentActor, currentWorkspaceId } from "./actor";
import { connectionPool } from "./connection-pool";
import { Prisma, PrismaClient } from "./generated/client";
import { OneAtATimePg } from "./prisma-adapter";

/** One open transaction. Pass it down: opening a second one inside it can exhaust the pool. */
export type Db = Prisma.TransactionClient;

interface Connections {
  prisma: PrismaClient;
  pool: pg.Pool;
  /** For dataset scans and loads, so that slow ones cannot starve everything else. */
  bulkPool: pg.Pool;
}

let connections: Connections | undefined;
const underWay = new Set<Promise<unknown>>();

function openPool(url: string, max: number): pg.Pool {
  return connectionPool({
    connectionString: url,
    max,
    options: "-c role=carrel_app -c timezone=UTC -c datestyle=ISO",
  });
}

export async function openDatabase(url: string): Promise<() => Promise<void>> {
  const pool = openPool(url, 16);
  const bulkPool = openPool(url, 8);
  // Any other format takes a stack trace at every call.
  const prisma = new PrismaClient({ adapter: new OneAtATimePg(pool), errorFormat: "minimal" });
  const close = async (): Promise<void> => {
    connections = undefined;
    await Promise.allSettled(underWay);
    await prisma.$disconnect();
    await Promise.all([pool.end(), bulkPool.end()]);
  };
  // An `options` parameter in the URL, or a connection pooler, would drop the role and with it row-level security.
  const { rows } = await pool.query<{ role: string }>("SELECT current_user AS role");
  if (rows[0]?.role !== "carrel_app") {
    await close();
    throw new Error("The database connection did not take the role carrel_app. Remove `options` from DATABASE_URL.");
  }
  connections = { prisma, pool, bulkPool };
  return close;
}

function connected(): Connections {
  if (!connections) throw new CarrelError("unavailable", "The server is shutting down.");
  return connections;
}

const lastSteps = new WeakMap<Db, (() => Promise<void>)[]>();

/** Runs after the transaction's own work and before its commit, as the first or the last of such steps so far. */
export function beforeCommit(db: Db, step: () => Promise<void>, place: "first" | "last" = "last"): void {
  const steps = lastSteps.get(db);
  if (!steps) throw new Error("The transaction has ended.");
  if (place === "first") steps.unshift(step);
  else steps.push(step);
}

function transaction<T>(workspaceId: string, work: (db: Db) => Promise<T>, timeoutMs = 60_000): Promise<T> {
  const done = connected().prisma.$transaction(
    async (db) => {
      const steps: (() => Promise<void>)[] = [];
      lastSteps.set(db, steps);
      await db.$executeRaw`SELECT set_config('app.tenant', ${workspaceId}, true)`;
      const result = await work(db);
      for (const step of steps) await step();
      lastSteps.delete(db);
      return result;
    },
    { maxWait: 30_000, timeout: timeoutMs },
  );
  underWay.add(done);
  return done.finally(() => underWay.delete(done));
}

/** One short transaction, which Postgres confines to the actor's workspace (P1). */
export async function inWorkspace<T>(work: (db: Db) => Promise<T>, timeoutMs?: number): Promise<T> {
  return transaction(currentWorkspaceId(), work, timeoutMs);
}

/** One short transaction that sees only the installation's own tables: see before-workspace.ts. */
export async function inInstallation<T>(work: (db: Db) => Promise<T>): Promise<T> {
  currentActor();
  return transaction("", work);
}

/** Confines an open transaction to the actor's workspace while `work` runs. Nothing else may use it meanwhile. */
export async function visitWorkspace(db: Db, work: () => Promise<void>): Promise<void> {
  const [{ before }] = await db.$queryRaw<[{ before: string }]>`SELECT current_setting('app.tenant') AS before`;
  await db.$executeRaw`SELECT set_config('app.tenant', ${currentWorkspaceId()}, true)`;
  await work();
  await db.$executeRaw`SELECT set_config('app.tenant', ${before}, true)`;
}

/**
 * As `inWorkspace`, on a plain connection, for dataset tables, which Prisma does not know. Short work that a load waits
 * for takes the ordinary `pool`, or enough loads at once would each wait for a connection that the others hold.
 */
export async function inWorkspaceRaw<T>(
  work: (client: pg.PoolClient) => Promise<T>,
  from: "pool" | "bulkPool" = "bulkPool",
): Promise<T> {
  const workspaceId = currentWorkspaceId();
  const client = await connected()[from].connect();
  try {
    await client.query(`BEGIN; SELECT set_config('app.tenant', ${pg.escapeLiteral(workspaceId)}, true)`);
    const result = await work(client);
    await client.query("COMMIT");
    client.release();
    return result;
  } catch (error) {
    // The connection may be in the middle of a COPY. Closing it rolls back whatever its state.
    client.release(true);
    throw error;
  }
}

/** For libraries that bring their own SQL. No workspace is set, so workspace tables look empty. */
export function installationPool(): pg.Pool {
  return connected().pool;
}

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2002";
}
