import type pg from "pg";
import type { Connection } from "@/lib/data/outside-connection";
import { CarrelError } from "@/lib/errors";
import { currentWorkspaceId } from "../../platform/actor";
import { privateHostError } from "../../platform/outbound-address";
import { NoPublicAddressError } from "../../platform/outbound-fetch";
import { TIMEOUT_SECONDS } from "../query/read-rows";
import { explainFailure } from "./explain-failure";
import { addressOf, outsideClient } from "./open-client";
import { takeTurn } from "./take-turn";

/** For a server that ignores the statement timeout, or has gone silent. */
const GIVE_UP_MS = (TIMEOUT_SECONDS + 15) * 1000;

// Each setting is local, so that none stays behind in a connection pooler. Under READ COMMITTED, a look at the catalog
// that follows a table's lock sees the table as it is.
const BEGIN = `
  BEGIN ISOLATION LEVEL READ COMMITTED, READ ONLY;
  SET LOCAL statement_timeout = '${TIMEOUT_SECONDS}s';
  SET LOCAL timezone = 'UTC'; SET LOCAL datestyle = 'ISO'; SET LOCAL intervalstyle = 'postgres';
  SET LOCAL extra_float_digits = 1`;

/** Its tables hold every workspace's cells (P1, P2). Known by its contents, so that no alias, replica or copy passes. */
async function refuseCarrel(client: pg.Client): Promise<void> {
  const { rows } = await client.query(`
    SELECT FROM pg_catalog.pg_proc
    WHERE proname = 'app_tenant' AND EXISTS (SELECT FROM pg_catalog.pg_class WHERE relname = 'JournalEntry')`);
  if (rows.length > 0) throw new CarrelError("invalid_input", "A database of Carrel's own cannot be connected.");
}

/**
 * One read-only transaction on a connection of its own, so that nothing is shared between readers. Only a `forbidden`
 * error names the address.
 */
export async function readOutside<T>(connection: Connection, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const address = addressOf(connection);
  return takeTurn(`${currentWorkspaceId()} ${address.host}`, async () => {
    const client = outsideClient(connection);
    const cutOff = (): unknown =>
      client.connection.stream.destroy(new CarrelError("unavailable", "The outside database did not answer in time."));
    const timer = setTimeout(cutOff, GIVE_UP_MS).unref();
    try {
      await client.connect();
      await client.query(BEGIN);
      await refuseCarrel(client);
      const result = await work(client);
      await client.query("ROLLBACK");
      await client.end();
      return result;
    } catch (error) {
      throw error instanceof NoPublicAddressError ? privateHostError(address) : explainFailure(error);
    } finally {
      clearTimeout(timer);
      client.connection.stream.destroy();
    }
  });
}
