import { isDeepStrictEqual } from "node:util";
import type pg from "pg";
import { CarrelError } from "@/lib/errors";
import { inWorkspace } from "../../platform/database";
import { isLive } from "../dataset-table";
import { compileCopy, compileSql, type LiveRows } from "../query/compile-sql";
import type { Plan, SourcePlan } from "../query/plan-query";
import { type Found, readHere, readRows } from "../query/read-rows";
import { liveTableSql } from "./live-table";
import { loadOutsideTable, type OutsideTable } from "./outside-table";
import { readOutside } from "./read-outside";

export const MAX_COPIED_ROWS = 250_000;
const MAX_COPIED_CHARACTERS = 32_000_000;

interface LiveSource {
  source: number;
  plan: SourcePlan<unknown>;
  outside: OutsideTable;
}

export class TooMuchToCopy extends CarrelError {
  constructor(name: string) {
    super(
      "too_large",
      `This query needs a copy of "${name}" inside Carrel, and the limit for one is ` +
        `${MAX_COPIED_ROWS.toLocaleString("en")} rows or ${MAX_COPIED_CHARACTERS / 1e6} million characters.`,
    );
  }
}

/** An error can reach any reader, so it names the dataset and its owner, and never the address. */
function readFrom<T>({ plan: { dataset }, outside }: LiveSource, work: (client: pg.Client) => Promise<T>): Promise<T> {
  return readOutside(outside.connection, work).catch((error: unknown) => {
    if (!(error instanceof CarrelError) || error.code === "conflict" || error.code === "too_large") throw error;
    const cause = error.code === "forbidden" ? "The operator does not allow its address." : error.message;
    const remedy = `Its owner, ${dataset.owner.name}, can check its source.`;
    throw new CarrelError("unavailable", `"${dataset.name}" cannot be read now. ${cause} ${remedy}`);
  });
}

/** The statement holds the owner's scopes and no value of the query's. */
function copyRows(plan: Plan<unknown>, live: LiveSource): Promise<LiveRows> {
  return readFrom(live, async (client) => {
    const table = await liveTableSql(client, live.plan, live.outside);
    const statement = compileCopy(plan.query, live.plan, table, MAX_COPIED_ROWS);
    const { rows, hasMore } = await readRows(client, statement, MAX_COPIED_ROWS, MAX_COPIED_CHARACTERS);
    if (hasMore) throw new TooMuchToCopy(live.plan.dataset.name);
    return { kind: "copy", rows };
  });
}

/**
 * Whoever runs an outside database can read the statements that it gets. So it gets a whole query only when all of the
 * query's datasets are there, and its values may be sent (P6). Otherwise the readable rows come to Carrel's own database
 * for the length of one statement.
 */
export async function readLive(plan: Plan<unknown>, sendsValues: boolean): Promise<Found> {
  const sources = await inWorkspace(async (db) => {
    const found: LiveSource[] = [];
    for (const [source, each] of plan.sources.entries()) {
      if (isLive(each.dataset)) found.push({ source, plan: each, outside: await loadOutsideTable(db, each.dataset) });
    }
    return found;
  });
  const [first] = sources;
  const together = sources.filter(({ outside }) => isDeepStrictEqual(outside.connection, first?.outside.connection));
  const live = new Map<number, LiveRows>();

  if (first && sendsValues && together.length === plan.sources.length) {
    return readFrom(first, async (client) => {
      for (const each of sources) {
        live.set(each.source, { kind: "table", sql: await liveTableSql(client, each.plan, each.outside) });
      }
      return readRows(client, compileSql(plan, live), plan.query.limit);
    });
  }
  for (const each of sources) live.set(each.source, await copyRows(plan, each));
  return readHere(compileSql(plan, live), plan.query.limit);
}
