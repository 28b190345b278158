import type { Scope } from "../lib/data/scope";

/**
 * The rules of access, cell by cell, with no planner, label or SQL: what the guarded query is compared with.
 * A row is an object by field name, and here a field's id is its name.
 */
export type Row = Record<string, string | number | null>;
export interface ModelGrant {
  datasetId: string;
  fieldIds: string[];
  scope: Scope;
}

const like = (cell, text: string) => (typeof cell === "number" ? Number(text) : text);

function reaches({ scope }: ModelGrant, row: Row) {
  return scope.every((condition) => {
    const cell = row[condition.field];
    if (cell === null) return false;
    if (condition.kind === "in") return condition.values.includes(String(cell));
    return (
      !(condition.low !== undefined && cell < like(cell, condition.low)) &&
      !(condition.high !== undefined && cell > like(cell, condition.high))
    );
  });
}

export const HIDDEN = "hidden";

/** A row as the holder of these grants may see it, or undefined when they may not know of it. */
export function viewRow(grants: ModelGrant[], dataset: string, row: Row): Row | undefined {
  const reaching = grants.filter((grant) => grant.datasetId === dataset && reaches(grant, row));
  const readable = reaching.flatMap(({ fieldIds }) => fieldIds);
  if (reaching.length === 0) return undefined;
  return Object.fromEntries(
    Object.entries(row).map(([field, cell]) => [field, readable.includes(field) ? cell : HIDDEN]),
  );
}

function compute(expression, row: Row) {
  if (typeof expression === "string") return row[expression] ?? null;
  if (typeof expression === "number") return expression;
  if (expression.bucket) return row[expression.field] ? `${String(row[expression.field]).slice(0, 7)}-01` : null;
  const [a, b] = expression.args.map((each) => compute(each, row));
  return a === null || b === null ? null : { "+": a + b, "-": a - b, "*": a * b }[expression.op] + 0;
}

function passes(test, row: Row): boolean {
  if (test.and) return test.and.every((each) => passes(each, row));
  if (test.or) return test.or.some((each) => passes(each, row));
  if (test.not) return !passes(test.not, row);
  const [cell, { op, value }] = [row[test.field] ?? null, test];
  if (cell === null) return ["is_null", "!=", "not_in"].includes(op);
  const listed = [value].flat().includes(cell);
  const ordered = { "<": cell < value, "<=": cell <= value, ">": cell > value, ">=": cell >= value };
  return { "=": listed, in: listed, "!=": !listed, not_in: !listed, is_null: false, not_null: true, ...ordered }[op];
}

const ascending = (a, b) => (a < b ? -1 : Number(a > b));

function aggregate({ fn, field, expr }, rows: Row[]) {
  const cells = rows
    .map((row) => compute(field ?? expr ?? 1, row))
    .filter((cell) => cell !== null)
    .sort(ascending);
  if (fn === "count" || fn === "count_distinct") return fn === "count" ? cells.length : new Set(cells).size;
  if (cells.length === 0) return null;
  const middle = (cells[(cells.length - 1) >> 1] + cells[cells.length >> 1]) / 2 + 0;
  return { min: cells[0], max: cells.at(-1), median: middle, sum: cells.reduce((a, b) => a + b) }[fn];
}

function sortRows(rows: Row[], keys) {
  return rows.toSorted((a, b) => {
    for (const { field, desc } of keys) {
      const [x, y] = [a[field] ?? null, b[field] ?? null];
      if (x !== y) return x === null ? 1 : y === null ? -1 : ascending(x, y) * (desc ? -1 : 1);
    }
    return 0;
  });
}

/** Every string in these parts of a query, among which are the fields that they use. */
const stringsIn = (part): string[] =>
  typeof part === "string" ? [part] : Object.values(part ?? {}).flatMap(stringsIn);

/** Field names are unique across `tables`, each of which has a row. Gives "denied", or the rows with HIDDEN for a masked cell. */
export function answer(tables: Record<string, Row[]>, grants: ModelGrant[], query) {
  const { from, join = [], select, where = [], groupBy = [], having = [], orderBy = [], limit, offset = 0 } = query;
  const computed = select.filter((item) => typeof item !== "string");
  const deciding = new Set(stringsIn([join, where, groupBy, orderBy, computed]));
  const held = new Set(grants.flatMap(({ fieldIds }) => fieldIds));
  const usable: Row[][] = [];
  for (const dataset of [from, ...join.map((each) => each.dataset)]) {
    const needed = Object.keys(tables[dataset][0]).filter((field) => deciding.has(field));
    if (!grants.some(({ datasetId }) => datasetId === dataset) || !needed.every((field) => held.has(field)))
      return "denied";
    const seen = tables[dataset].map((row) => viewRow(grants, dataset, row));
    usable.push(seen.filter((row) => row && needed.every((field) => row[field] !== HIDDEN)));
  }

  let [rows] = usable;
  for (const [at, { on, type }] of join.entries()) {
    rows = rows.flatMap((row) => {
      const matches = usable[at + 1].filter((other) =>
        on.every(({ left, right }) => row[left] !== null && row[left] === other[right]),
      );
      return matches.length === 0 && type === "left" ? [row] : matches.map((other) => ({ ...row, ...other }));
    });
  }
  const withColumns = (row: Row, items, value) => ({
    ...row,
    ...Object.fromEntries(items.map((item) => [item.as, value(item)])),
  });
  const [aggregates, expressions] = [computed.filter(({ fn }) => fn), computed.filter(({ fn }) => !fn)];
  rows = rows
    .map((row) => withColumns(row, expressions, ({ expr }) => compute(expr, row)))
    .filter((row) => passes({ and: where }, row));

  if (aggregates.length > 0) {
    const groups = new Map<string, Row[]>(groupBy.length === 0 ? [["[]", []]] : []);
    for (const row of rows) {
      const key = JSON.stringify(groupBy.map((field) => row[field] ?? null));
      groups.set(key, [...(groups.get(key) ?? []), row]);
    }
    rows = [...groups.values()].map((group) => withColumns(group[0], aggregates, (item) => aggregate(item, group)));
    rows = rows.filter((row) => passes({ and: having }, row));
  }
  rows = sortRows(rows, [...orderBy, ...groupBy.map((field) => ({ field }))]).slice(offset, offset + limit);
  const shown = select.filter((item) => typeof item !== "string" || held.has(item)).map((item) => item.as ?? item);
  return {
    withheld: select.filter((item) => typeof item === "string" && !held.has(item)),
    rows: shown.length === 0 ? [] : rows.map((row) => shown.map((name) => row[name] ?? null)),
  };
}

/** A real result in the model's form. */
export function asModel({ rows, masked, withheld }) {
  const hidden = new Set(masked.map(String));
  return {
    withheld,
    rows: rows.map((row, r) => row.map((cell, c) => (hidden.has(`${r},${c}`) && cell === null ? HIDDEN : cell))),
  };
}
