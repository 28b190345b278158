import pg from "pg";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../../platform/actor";
import { inWorkspaceRaw } from "../../platform/database";
import type { Row, Statement } from "./compile-sql";

export const TIMEOUT_SECONDS = 30;
/** A row can be huge, so a result is cut by size too. A run's is stored, and sent to a model and to every reader. */
const MAX_CHARACTERS = { person: 32_000_000, run: 500_000 };
const AS_TEXT = { getTypeParser: () => (text: string) => text };

const FAILURES = new Map([
  ["57014", `The query ran for more than ${TIMEOUT_SECONDS} seconds. Narrow it with a condition.`],
  ["22003", "The query's arithmetic gave a number that is too large."],
]);

export interface Found extends Pick<Statement, "maskable"> {
  rows: Row[];
  hasMore: boolean;
}

/** The failure that the query itself is to blame for, if it is one. */
export function queryFailure(error: unknown): CarrelError | undefined {
  const message = error instanceof pg.DatabaseError && FAILURES.get(error.code ?? "");
  return message ? new CarrelError("too_large", message) : undefined;
}

/** Keeps the rows that fit the limit and the size. Later ones are dropped as they arrive. */
export function readRows(
  client: pg.ClientBase,
  { text, values, maskable }: Statement,
  limit: number,
  maxCharacters = MAX_CHARACTERS[currentMember().runId ? "run" : "person"],
): Promise<Found> {
  const found: Found = { rows: [], hasMore: false, maskable };
  let room = maxCharacters;
  const config: pg.QueryArrayConfig = { text, values, rowMode: "array", types: AS_TEXT };
  return new Promise((resolve, reject) => {
    client
      .query(new pg.Query<Row>(config))
      .on("row", (row) => {
        room -= row.reduce((size, cell) => size + (cell?.length ?? 0) + 1, 0);
        if (room >= 0 && found.rows.length < limit) found.rows.push(row);
        else found.hasMore = true;
      })
      .on("end", () => resolve(found))
      .on("error", reject);
  });
}

/** Runs a statement in Carrel's own database. */
export function readHere(statement: Statement, limit: number): Promise<Found> {
  return inWorkspaceRaw(async (client) => {
    await client.query(`SET LOCAL statement_timeout = '${TIMEOUT_SECONDS}s'`);
    return readRows(client, statement, limit);
  }).catch((error: unknown) => {
    throw queryFailure(error) ?? error;
  });
}
