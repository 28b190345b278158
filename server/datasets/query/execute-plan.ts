import pg from "pg";
import type { QueryResult } from "@/lib/data/query";
import { canonicalValue, type Cell, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import type { DatasetRecord } from "../../access/dataset-record";
import { currentMember } from "../../platform/actor";
import { inWorkspaceRaw } from "../../platform/database";
import { compileSql, type Statement } from "./compile-sql";
import type { Plan } from "./plan-query";
import type { Output } from "./resolve-query";

const TIMEOUT_SECONDS = 30;
/** A row can be huge, so a result is cut by size too. A run's is stored, and sent to a model and to every reader. */
const MAX_CHARACTERS = { person: 32_000_000, run: 500_000 };
const QUERY_CANCELED = "57014";
const AS_TEXT = { getTypeParser: () => (text: string) => text };

function cellOf(text: string | null | undefined, output: Output): Cell {
  if (text === null || text === undefined) return null;
  if (output.type === "boolean") return text === "t";
  if (output.type === "timestamp") return canonicalValue(text.replace(/\+00$/, "Z"), "timestamp") ?? text;
  // An average seldom has an exact form, so it gets the 15 digits that any JSON number holds.
  const isAverage = output.kind === "aggregate" && output.fn === "avg" && Math.abs(Number(text)) < 1e12;
  return isAverage
    ? Number(Number(text).toPrecision(15))
    : toCell(canonicalValue(text, output.type) ?? text, output.type);
}

type Row = (string | null)[];

/** Keeps the rows that fit the limit and the size. Later ones are dropped as they arrive. */
function readRows(
  client: pg.PoolClient,
  { text, values }: Statement,
  limit: number,
): Promise<{ rows: Row[]; hasMore: boolean }> {
  const found = { rows: [] as Row[], hasMore: false };
  let room = MAX_CHARACTERS[currentMember().runId ? "run" : "person"];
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

/** Runs a plan whose parts were verified. */
export async function executePlan(
  dataset: DatasetRecord,
  { query, parts, withheld, rowsLimited }: Plan<unknown>,
): Promise<QueryResult> {
  const statement = compileSql(dataset, query, parts);
  const found = await inWorkspaceRaw(async (client) => {
    await client.query(`SET LOCAL statement_timeout = '${TIMEOUT_SECONDS}s'`);
    return readRows(client, statement, query.limit);
  }).catch((error: unknown) => {
    if (!(error instanceof pg.DatabaseError && error.code === QUERY_CANCELED)) throw error;
    throw new CarrelError(
      "too_large",
      `The query ran for more than ${TIMEOUT_SECONDS} seconds. Narrow it with a condition.`,
    );
  });
  const { outputs } = query;
  const rows = outputs.length > 0 ? found.rows : [];
  return {
    columns: outputs.map(({ name, type }) => ({ name, type })),
    rows: rows.map((row) => outputs.map((output, at) => cellOf(row[at], output))),
    withheld: withheld.map(({ name }) => name),
    masked: rows.flatMap((row, at) =>
      statement.maskable
        .filter((_, nth) => row[outputs.length]?.[nth] === "0")
        .map((column): [number, number] => [at, column]),
    ),
    rowsLimited,
    hasMore: outputs.length > 0 && found.hasMore,
  };
}
