import fc from "fast-check";
import { intersectScopes } from "../lib/data/scope";

/** Few values, so that scopes, conditions and joins often meet. */
const VALUES = { text: ["a", "b", "c"], integer: [-1, 0, 2, 5], date: ["2024-01-05", "2024-01-31", "2024-03-01"] };

export const SCHEMAS = {
  staff: { team: "text", level: "integer", pay: "integer", hired: "date" },
  teams: { code: "text", budget: "integer", site: "text" },
} as const;
type Dataset = keyof typeof SCHEMAS;

const TYPES = { ...SCHEMAS.staff, ...SCHEMAS.teams };
const fieldsOf = (...datasets: Dataset[]) => datasets.flatMap((dataset) => Object.keys(SCHEMAS[dataset]));
const valueOf = (field: string) => fc.constantFrom(...VALUES[TYPES[field]]);
const some = (item, minLength: number, maxLength: number) => fc.array(item, { minLength, maxLength });

export const rowOf = (dataset: Dataset) =>
  fc.record(Object.fromEntries(fieldsOf(dataset).map((field) => [field, fc.option(valueOf(field), { freq: 8 })])));

export const tables = fc.record({ staff: some(rowOf("staff"), 10, 14), teams: some(rowOf("teams"), 4, 6) });

function condition(field: string) {
  const text = valueOf(field).map(String);
  const list = some(text, 1, 3).map((values) => ({ kind: "in", field, values }));
  if (TYPES[field] === "text") return list;
  return fc.oneof(
    list,
    fc.tuple(fc.constantFrom("low", "high"), text).map(([end, bound]) => ({ kind: "range", field, [end]: bound })),
  );
}

export const scopeOf = (dataset: Dataset) =>
  some(fc.oneof(...fieldsOf(dataset).map(condition)), 0, 2).map((conditions) => intersectScopes(conditions, []) ?? []);

export const grantOf = (datasetId: Dataset) =>
  fc.tuple(some(fc.constantFrom(...fieldsOf(datasetId)), 0, 5), scopeOf(datasetId)).map(([fields, scope]) => ({
    datasetId,
    fieldIds: [...new Set([...fields, ...scope.map(({ field }) => field)])],
    scope,
  }));

export const grants = fc.tuple(some(grantOf("staff"), 0, 4), some(grantOf("teams"), 0, 3)).map((both) => both.flat());

function comparison(field: string, value) {
  const always = fc.constant(field);
  return fc.oneof(
    { arbitrary: fc.record({ field: always, op: fc.constantFrom("=", "!=", "<", "<=", ">", ">="), value }), weight: 3 },
    {
      arbitrary: fc.record({ field: always, op: fc.constantFrom("in", "not_in"), value: some(value, 1, 3) }),
      weight: 2,
    },
    { arbitrary: fc.record({ field: always, op: fc.constantFrom("is_null", "not_null") }), weight: 1 },
  );
}

function predicate(leaf) {
  const once = (inner) =>
    fc.oneof(
      inner,
      inner,
      inner,
      fc.record({ not: inner }),
      fc.record({ or: some(inner, 2, 2) }),
      fc.record({ and: some(inner, 2, 2) }),
    );
  return once(once(leaf));
}

function queryOver(start: object, fields: string[]) {
  const field = fc.constantFrom(...fields);
  const number = fc.constantFrom(...fields.filter((each) => TYPES[each] === "integer"));
  const arithmetic = fc.record({
    op: fc.constantFrom("+", "-", "*"),
    args: fc.tuple(number, fc.oneof(number, fc.constant(3))),
  });
  const onField = fc.oneof(...fields.map((each) => comparison(each, valueOf(each))));
  const onNumber = (name: string) => comparison(name, valueOf("pay"));
  const order = (names: string[]) => some(fc.record({ field: fc.constantFrom(...names), desc: fc.boolean() }), 0, 1);
  const plain = fc.uniqueArray(field, { minLength: 1, maxLength: 3 });
  const figure = fc.oneof(
    fc.constant({ fn: "count" }),
    fc.record({ fn: fc.constantFrom("count", "count_distinct", "min", "max"), field: number }),
    fc.record({ fn: fc.constantFrom("sum", "median"), expr: fc.oneof(number, arithmetic) }),
  );
  const month = fields.includes("hired") ? [{ expr: { bucket: "month", field: "hired" }, as: "period" }] : [];

  const listing = fc.record({ select: plain, where: some(predicate(onField), 0, 1), orderBy: order(fields) });
  const computing = fc.tuple(plain, arithmetic).chain(([names, expr]) =>
    fc.record({
      select: fc.constant([...names, { expr, as: "worked" }]),
      where: some(predicate(onNumber("worked")), 0, 1),
      orderBy: order(["worked"]),
    }),
  );
  const grouping = fc.tuple(fc.subarray([...fields, ...month], { maxLength: 2 }), figure).chain(([groups, item]) =>
    fc.record({
      select: fc.constant([...groups, { ...item, as: "figure" }]),
      groupBy: fc.constant(groups.map((group) => group.as ?? group)),
      where: some(predicate(onField), 0, 2),
      having: fc.oneof(fc.constant([]), some(predicate(onNumber("figure")), 0, 1)),
      orderBy: order(["figure"]),
    }),
  );
  const page = fc.constantFrom({ limit: 1000 }, { limit: 1000 }, { limit: 3 }, { limit: 4, offset: 2 });
  return fc
    .tuple(fc.oneof(listing, listing, computing, grouping, grouping), page)
    .map((parts) => Object.assign({}, start, ...parts));
}

const joined = (type: string) => ({
  from: "staff",
  join: [{ dataset: "teams", on: [{ left: "team", right: "code" }], type }],
});

export const staffQuery = queryOver({ from: "staff" }, fieldsOf("staff"));
export const query = fc.oneof(
  staffQuery,
  queryOver({ from: "teams" }, fieldsOf("teams")),
  queryOver(joined("inner"), fieldsOf("staff", "teams")),
  queryOver(joined("left"), fieldsOf("staff", "teams")),
);
