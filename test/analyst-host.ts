import { type Aggregate, type Filter, type Query, type QueryResult, querySchema } from "@/lib/data/query";
import { checkValue } from "@/lib/data/scope-text";
import {
  type DatasetList,
  findValuesSchema,
  looseKey,
  type RequestAccess,
  requestAccessSchema,
} from "@/lib/data/tool-schemas";
import type { Cell, FieldType } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import type { Message, ToolCall, ToolOutcome } from "@/lib/runner/messages";
import { analyst } from "@/server/models/analyst/analyst";

/** An in-memory stand-in for the dataset tools, to drive the built-in analyst through whole runs. */

type Access = DatasetList["datasets"][number]["fields"][number]["access"];
type Row = Record<string, Cell>;

export interface Table {
  name: string;
  types: Record<string, FieldType>;
  rows: Row[];
}

export interface Options {
  /** By field name. Fields are readable by default. */
  access?: Record<string, Access>;
  /** The owner's decision: the fields to approve, or a refusal. All of them by default. */
  decide?: (request: RequestAccess) => string[] | "denied" | "withdrawn" | "expired";
}

export interface Run {
  text: string;
  calls: ToolCall[];
  messages: Message[];
  /** The last query, whose result the host would draw. */
  query?: Query;
  result?: QueryResult;
}

export function table(name: string, types: Table["types"], rows: Cell[][]): Table {
  const names = Object.keys(types);
  return { name, types, rows: rows.map((row) => Object.fromEntries(names.map((key, at) => [key, row[at] ?? null]))) };
}

export async function ask(question: string, tables: Table[], options: Options = {}): Promise<Run> {
  const access = new Map(Object.entries(options.access ?? {}));
  const run: Run = { text: "", calls: [], messages: [{ role: "user", text: question }] };
  const readable = (field: string) => !["requestable", "locked"].includes(access.get(field) ?? "");
  const named = (name: string) => {
    const found = tables.find((each) => each.name === name);
    if (!found) throw new Error(`The analyst named an unknown dataset: ${name}`);
    return found;
  };

  const tools: Record<string, (input: unknown) => unknown> = {
    list_datasets: () => ({
      datasets: tables.map(({ name, types }) => ({
        name,
        owner: "Olive Owner",
        fields: Object.entries(types).map(([key, type]) => ({
          name: key,
          type,
          access: access.get(key) ?? "readable",
        })),
      })),
    }),
    find_values: (input) => {
      const { dataset, terms, fields } = findValuesSchema.parse(input);
      const { types, rows } = named(dataset);
      const byKey = new Map(terms.map((term) => [looseKey(term), term]));
      const searched = (fields ?? Object.keys(types)).filter((field) => types[field] === "text" && readable(field));
      const matches = searched.flatMap((field) =>
        [...new Set(rows.map((row) => row[field]))].flatMap((value) => {
          const term = typeof value === "string" && byKey.get(looseKey(value));
          return term ? [{ term, field, value }] : [];
        }),
      );
      return { matches };
    },
    request_access: (input) => {
      const request = requestAccessSchema.parse(input);
      const decision = options.decide?.(request) ?? request.fields;
      if (typeof decision === "string") return { status: decision, owner: "Olive Owner" };
      for (const field of decision) access.set(field, "readable");
      return { status: "approved", owner: "Olive Owner" };
    },
    query: (input) => {
      run.query = querySchema.parse(input);
      const result = evaluate(run.query, named(run.query.from), readable);
      return (run.result = { ...result, rowsLimited: [...access.values()].includes("some_rows") });
    },
  };

  while (run.calls.length < 20) {
    const onText = (delta: string) => (run.text += delta);
    const messages = JSON.parse(JSON.stringify(run.messages));
    const { message } = await analyst({
      instructions: "",
      messages,
      tools: [],
      signal: new AbortController().signal,
      onText,
    });
    run.messages.push(message);
    if (message.toolCalls.length === 0) return run;
    for (const call of message.toolCalls) {
      run.calls.push(call);
      run.messages.push({
        role: "tool",
        callId: call.id,
        name: call.name,
        outcome: attempt(() => tools[call.name](call.arguments)),
      });
    }
  }
  throw new Error(`The analyst did not finish: ${question}`);
}

function attempt(tool: () => unknown): ToolOutcome {
  try {
    return { ok: true, output: tool() };
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    return { ok: false, error: { code: error.code, message: error.message } };
  }
}

function evaluate(query: Query, { types, rows }: Table, readable: (field: string) => boolean): QueryResult {
  const { where = [], groupBy = [], orderBy = [], limit = 1000 } = query;
  const select = query.select ?? Object.keys(types).filter(readable);
  const aggregates = select.filter((item) => typeof item !== "string");
  const used = [...groupBy, ...[...where, ...orderBy, ...aggregates].flatMap(({ field }) => field ?? [])];
  const denied = used.find((field) => !readable(field));
  if (denied) throw new CarrelError("access_denied", `You may not read "${denied}".`);
  for (const filter of where) {
    if ("value" in filter)
      for (const value of [filter.value].flat()) checkValue(value, { name: filter.field, type: types[filter.field] });
  }

  let output = rows.filter((row) => where.every((filter) => passes(row[filter.field], filter)));
  if (aggregates.length > 0 || groupBy.length > 0) {
    const groups = new Map<string, Row[]>(groupBy.length > 0 ? [] : [["[]", []]]);
    for (const row of output) {
      const key = JSON.stringify(groupBy.map((field) => row[field]));
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        ?.push(row);
    }
    output = [...groups.values()].map((group) => ({
      ...group[0],
      ...Object.fromEntries(aggregates.map((each) => [each.as, aggregate(each, group)])),
    }));
  }
  output.sort((a, b) => orderBy.reduce((order, { field, desc }) => order || compare(a[field], b[field], desc), 0));
  const columns = select
    .filter((item) => typeof item !== "string" || readable(item))
    .map((item) =>
      typeof item === "string"
        ? { name: item, type: types[item] }
        : { name: item.as, type: item.fn === "min" || item.fn === "max" ? types[item.field] : "decimal" },
    );
  return {
    columns,
    rows: output.slice(0, limit).map((row) => columns.map(({ name }) => row[name])),
    withheld: (query.select ?? Object.keys(types)).filter((item) => typeof item === "string" && !readable(item)),
    masked: [],
    rowsLimited: false,
    hasMore: output.length > limit,
  };
}

function compare(a: Cell, b: Cell, desc = false): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return a < b === desc ? 1 : -1;
}

function passes(cell: Cell, filter: Filter): boolean {
  if (cell === null) return ["is_null", "!=", "not_in"].includes(filter.op);
  if (!("value" in filter)) return filter.op === "not_null";
  const { op, value } = filter;
  if (op === "in" || op === "not_in") return value.includes(cell) === (op === "in");
  if (op === "contains") return String(cell).toLowerCase().includes(value.toLowerCase());
  return {
    "=": cell === value,
    "!=": cell !== value,
    "<": cell < value,
    "<=": cell <= value,
    ">": cell > value,
    ">=": cell >= value,
  }[op];
}

function aggregate({ fn, field }: Aggregate, rows: Row[]): Cell {
  if (field === undefined) return rows.length;
  const cells = rows
    .map((row) => row[field])
    .filter((cell) => cell !== null)
    .sort((a, b) => compare(a, b));
  if (fn === "count") return cells.length;
  if (fn === "count_distinct") return new Set(cells).size;
  if (cells.length === 0) return null;
  if (fn === "min" || fn === "max") return cells[fn === "min" ? 0 : cells.length - 1];
  const numbers = cells.map(Number);
  if (fn === "median") return (numbers[(cells.length - 1) >> 1] + numbers[cells.length >> 1]) / 2;
  const sum = numbers.reduce((total, each) => total + each);
  return fn === "sum" ? sum : sum / cells.length;
}
