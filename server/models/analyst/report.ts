import type { QueryResult } from "@/lib/data/query";
import { type Cell, isNumeric } from "@/lib/data/values";
import { caveats } from "./caveats";
import { describeReading } from "./describe";
import { bullets, escape, joinWords, paragraphs } from "./markdown";
import { isLabel } from "./names";
import { columnName, type Reading, toQuery } from "./reading";
import { runQuery, type Steps } from "./tool-steps";

const EXACT_DECIMALS = 4;

/**
 * Runs a reading and puts the result into words. The host draws the last query's rows, so they are not repeated.
 * Undefined when the result is empty and the asker's grants may be why.
 */
export function* report(reading: Reading, notes: string[]): Steps<string | undefined> {
  const { order, limit, groups, measures } = reading;
  if (!order || limit === undefined) {
    const result = yield* runQuery(toQuery(reading));
    if (isOutsideGrants(reading, result)) return yield* discard(reading, result);
    return compose(reading, notes, result, [figures(reading, result), result.hasMore && cutShort(result)]);
  }

  // One row past the cut-off shows whether the ranking ends in a tie.
  const longer = yield* runQuery(toQuery({ ...reading, limit: limit + 1 }));
  if (isOutsideGrants(reading, longer)) return yield* discard(reading, longer);
  const unnamed = groups.filter((_, column) => longer.rows.some((row) => row[column] === null));
  const isFiltered = reading.filters.some(({ field, op }) => unnamed.includes(field) && op.endsWith("null"));
  if (unnamed.length > 0 && !isFiltered) {
    const filters = [...reading.filters, ...unnamed.map((field) => ({ field, op: "not_null" as const }))];
    return yield* report({ ...reading, filters }, notes);
  }
  // A cap kept back that row, and perhaps more. So nothing can be called the winner.
  if (longer.hasMore && longer.rows.length <= limit)
    return compose(reading, notes, longer, [`${cutShort(longer)} I could not check for a tie at the cut-off.`]);
  const result = longer.rows.length > limit ? yield* runQuery(toQuery(reading)) : longer;
  const key = typeof order.by === "string" ? order.by : columnName(order.by, reading);
  const column = longer.columns.findIndex(({ name }) => name === key);
  const last = longer.rows[limit - 1]?.[column];
  const tied = last !== undefined && last !== null && last === longer.rows[limit]?.[column];
  const countsFewest = !order.desc && measures.some(({ fn }) => fn.startsWith("count"));
  return compose(reading, notes, result, [
    tied
      ? `There is a tie at the cut-off: at least one more ${groups.length > 0 ? "group" : "row"} also has ${figure(longer, limit, column)}. Ask for a longer ranking to see it.`
      : limit === 1 && winner(reading, result, key),
    countsFewest && "A group with no matching rows is not ranked.",
  ]);
}

function cutShort({ rows }: QueryResult): string {
  return `Only the first ${rows.length === 1 ? "row is" : `${rows.length} rows are`} shown, and there are more.`;
}

function isOutsideGrants(reading: Reading, { rows, columns, masked, rowsLimited }: QueryResult): boolean {
  if (masked.length > 0 && masked.length === rows.length * columns.length) return true;
  return rowsLimited && rows.every((row) => holdsNothing(reading, row));
}

/** Aggregates over no rows, or no values, still make one row: counts of 0, and empty cells. */
function holdsNothing({ groups, measures }: Reading, row: Cell[]): boolean {
  return (
    groups.length === 0 &&
    measures.length > 0 &&
    measures.every(({ fn }, column) => row[column] === (fn.startsWith("count") ? 0 : null))
  );
}

/** The same query for no rows takes the place of a table whose 0 would pass for the answer. */
function* discard(reading: Reading, { rows }: QueryResult): Steps<undefined> {
  if (rows.length > 0) yield* runQuery(toQuery({ ...reading, limit: 0 }));
  return undefined;
}

function compose(
  reading: Reading,
  notes: string[],
  result: QueryResult,
  findings: (string | false | undefined)[],
): string {
  const { rows, withheld } = result;
  return paragraphs(
    [describeReading(reading), ...new Set([...notes, ...caveats(reading)])].join(" "),
    ...(rows.length > 0 ? findings : ["No rows match."]),
    withheld.length > 0 && `The asker may not read ${joinWords(withheld.map(escape), "or")}, which I left out.`,
  );
}

function figures(reading: Reading, result: QueryResult): string | undefined {
  const { measures, groups } = reading;
  const [row, ...rest] = result.rows;
  if (!row || rest.length > 0 || result.hasMore) return undefined;
  const within = result.rowsLimited ? ", over the rows that the asker may read" : "";
  if (measures.length === 0 || groups.length > 0) {
    return row.length === 1 && row[0] !== null && result.withheld.length === 0
      ? `The answer is ${figure(result, 0, 0)}${within}.`
      : undefined;
  }
  if (holdsNothing(reading, row)) {
    if (measures.some(({ field }) => field === undefined)) return "No rows match, so the count is **0**.";
    const count = row.length === 1 && row[0] === 0 ? ", so the count is **0**" : "";
    return `No rows match, or none of them has a value${count}.`;
  }
  if (row.length === 1) return `The answer is ${figure(result, 0, 0)}${within}.`;
  return bullets(result.columns.map(({ name }, column) => `${escape(name)}: ${figure(result, 0, column)}${within}`));
}

function winner({ groups, measures }: Reading, result: QueryResult, key: string): string {
  const column = result.columns.findIndex(({ name }) => name === key);
  if ((result.rows[0]?.[column] ?? null) === null) return `No matching row has a value for ${escape(key)}.`;
  const names = result.columns.flatMap(({ name }, at) =>
    (groups.length > 0 ? at < groups.length : isLabel(name)) && result.rows[0]?.[at] !== null
      ? [figure(result, 0, at)]
      : [],
  );
  const value = figure(result, 0, column);
  const within = result.rowsLimited ? ", among the rows that the asker may read" : "";
  if (names.length === 0) return `Its ${escape(key)} is ${value}${within}.`;
  const isCount = measures.some(({ fn }) => fn.startsWith("count"));
  return `The answer is ${names.join(", ")}, with ${isCount ? `a count of ${value}` : `${escape(key)} ${value}`}${within}.`;
}

function figure({ rows, columns }: QueryResult, row: number, column: number): string {
  const cell: Cell = rows[row]?.[column] ?? null;
  const text = String(cell).trim();
  if (cell === null || text === "") return "no value";
  const type = columns[column]?.type;
  if (!type || !isNumeric(type)) return `**${escape(text)}**`;
  // Intl reads a numeric string exactly, whatever its length.
  const format = (options: Intl.NumberFormatOptions): string =>
    new Intl.NumberFormat("en-US", { useGrouping: false, ...options }).format(text as `${number}`);
  const exact = format({ maximumFractionDigits: 20 });
  if ((exact.split(".")[1] ?? "").length <= EXACT_DECIMALS) return `**${exact}**`;
  if (Math.abs(Number(text)) < 1)
    return `**${format({ minimumSignificantDigits: 4, maximumSignificantDigits: 4 })}** (rounded)`;
  // Two decimals, or more where those would make 6.998 look like a whole 7.
  const fixed = (digits: number): string => format({ minimumFractionDigits: digits, maximumFractionDigits: digits });
  return `**${[2, 3].map(fixed).find((each) => !/\.0+$/.test(each)) ?? fixed(EXACT_DECIMALS)}** (rounded)`;
}
