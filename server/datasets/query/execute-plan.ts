import pg from "pg";
import type { QueryResult } from "@/lib/data/query";
import { canonicalValue, type Cell, toCell } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../../platform/actor";
import { inWorkspaceRaw } from "../../platform/database";
import { compileSql, type Statement } from "./compile-sql";
import type { Plan } from "./plan-query";
import { type Value, valuesIn } from "./resolved-query";

const TIMEOUT_SECONDS = 30;
/** A row can be huge, so a result is cut by size too. A run's is stored, and sent to a model and to every reader. */
const MAX_CHARACTERS = { person: 32_000_000, run: 500_000 };
const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** An average or a quotient seldom has an exact form, so it gets the 15 digits that any JSON number holds. */
function isInexact(value: Value): boolean {
  return valuesIn(value).some(
    (part) => (part.kind === "aggregate" && part.fn === "avg") || (part.kind === "arithmetic" && part.op === "/"),
  );
}

function cellReader(value: Value): (text: string | null | undefined) => Cell {
  const { type } = value;
  const rounds = type === "decimal" && isInexact(value);
  return (text) => {
    if (text === null || text === undefined) return null;
    if (type === "boolean") return text === "t";
    if (type === "timestamp") return canonicalValue(text.replace(/\+00$/, "Z"), type) ?? text;
    if (rounds && Math.abs(Number(text)) < 1e12) return Number(Number(text).toPrecision(15));
    return toCell(canonicalValue(text, type) ?? text, type);
  };
}

const FAILURES: Record<string, string> = {
  "57014": `The query ran for more than ${TIMEOUT_SECONDS} seconds. Narrow it with a condition.`,
  "22003": "The query's arithmetic gave a number that is too large.",
};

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
export async function executePlan(plan: Plan<unknown>): Promise<QueryResult> {
  const { query, withheld, rowsLimited } = plan;
  const statement = compileSql(plan);
  const found = await inWorkspaceRaw(async (client) => {
    await client.query(`SET LOCAL statement_timeout = '${TIMEOUT_SECONDS}s'`);
    return readRows(client, statement, query.limit);
  }).catch((error: unknown) => {
    const message = error instanceof pg.DatabaseError && FAILURES[error.code ?? ""];
    throw message ? new CarrelError("too_large", message) : error;
  });
  const { outputs } = query;
  const readers = outputs.map(({ value }) => cellReader(value));
  const rows = outputs.length > 0 ? found.rows : [];
  return {
    columns: outputs.map(({ name, value }) => ({ name, type: value.type })),
    rows: rows.map((row) => readers.map((read, at) => read(row[at]))),
    withheld,
    masked: rows.flatMap((row, at) =>
      statement.maskable
        .filter((_, nth) => row[outputs.length]?.[nth] === "0")
        .map((column): [number, number] => [at, column]),
    ),
    rowsLimited,
    hasMore: outputs.length > 0 && found.hasMore,
  };
}
