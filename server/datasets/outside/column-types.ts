import type { FieldType } from "@/lib/data/values";

export interface Reading {
  type: FieldType;
  /** The column's cells as that type. None of these can fail on a cell. */
  sql: (column: string) => string;
}

const asIs = (type: FieldType): Reading => ({ type, sql: (column) => column });

// A column's own collation may call "eu" and "EU" equal, which would widen a scope. A database's default never does.
const TEXT: Reading = { type: "text", sql: (column) => `${column}::text COLLATE pg_catalog."default"` };
// By way of text, since a direct cast keeps only 6 or 15 digits.
const FLOAT: Reading = { type: "decimal", sql: (column) => `${column}::text::numeric` };
// Carrel's times end at milliseconds, and a cell must be equal to what its reader is shown.
const TIME: Reading = { type: "timestamp", sql: (column) => `date_trunc('milliseconds', ${column}::timestamptz)` };

const GROUPS: [Reading, string][] = [
  [asIs("integer"), "int2 int4 int8"],
  [asIs("decimal"), "numeric"],
  [FLOAT, "float4 float8"],
  [{ type: "decimal", sql: (column) => `${column}::numeric` }, "money"],
  [asIs("boolean"), "bool"],
  [asIs("date"), "date"],
  [TIME, "timestamp timestamptz"],
  [TEXT, "text varchar bpchar char name citext enum uuid time timetz interval inet cidr macaddr json jsonb xml"],
];

const READINGS = new Map(GROUPS.flatMap(([reading, names]) => names.split(" ").map((name) => [name, reading])));

/** By the name of a built-in type, or `enum` or `citext`. Undefined for one that Carrel has no field for. */
export function readingOf(baseType: string): Reading | undefined {
  return READINGS.get(baseType);
}
