import type { QueryResult } from "@/lib/data/query";
import { canonicalValue, type Cell, toCell } from "@/lib/data/values";
import { isLive } from "../dataset-table";
import { readLive } from "../outside/read-live";
import { compileSql } from "./compile-sql";
import type { Plan } from "./plan-query";
import { readHere } from "./read-rows";
import { type Value, valuesIn } from "./resolved-query";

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

/** Runs a plan whose parts were verified. With `sendsValues`, an outside database may see the values in its conditions. */
export async function executePlan(plan: Plan<unknown>, { sendsValues = false } = {}): Promise<QueryResult> {
  const { query, sources, withheld, rowsLimited } = plan;
  const found = sources.some(({ dataset }) => isLive(dataset))
    ? await readLive(plan, sendsValues)
    : await readHere(compileSql(plan), query.limit);
  const { outputs } = query;
  const readers = outputs.map(({ value }) => cellReader(value));
  const rows = outputs.length > 0 ? found.rows : [];
  return {
    columns: outputs.map(({ name, value }) => ({ name, type: value.type })),
    rows: rows.map((row) => readers.map((read, at) => read(row[at]))),
    withheld,
    masked: rows.flatMap((row, at) =>
      found.maskable
        .filter((_, nth) => row[outputs.length]?.[nth] === "0")
        .map((column): [number, number] => [at, column]),
    ),
    rowsLimited,
    hasMore: outputs.length > 0 && found.hasMore,
  };
}
