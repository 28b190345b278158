import pg from "pg";
import { logFailure } from "./log";

/** A pool whose lost connections do not end the process. */
export function connectionPool(config: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool(config);
  pool.on("error", (error) => {
    // `end` resolves before the sockets have closed, so a Postgres that stops next still cuts some.
    if (!pool.ending) logFailure("holding an idle database connection", error);
  });
  // A client that is checked out reports a lost connection through its query.
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}
