import { z } from "zod";

export const fieldTypeSchema = z.enum(["text", "integer", "decimal", "boolean", "date", "timestamp"]);
export type FieldType = z.infer<typeof fieldTypeSchema>;

/** A cell as clients get it: a number where JSON holds it exactly, otherwise a string. Missing is null. */
export const cellSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);
export type Cell = z.infer<typeof cellSchema>;

export const columnSchema = z.object({ name: z.string(), type: fieldTypeSchema });
export type Column = z.infer<typeof columnSchema>;

/** Tokens, labels and scopes name a field by its id, which is never reused, so a name cannot inherit a grant. */
export interface Field extends Column {
  id: string;
  locked: boolean;
}

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const DATE = /^\d{4}-\d{2}-\d{2}$/;
const TIMESTAMP = /^(\d{4}-\d{2}-\d{2})(?:[T ](\d{2}:\d{2})(:\d{2}(?:\.\d{1,3})?)?(Z|[+-]\d{2}:\d{2})?)?$/;

/** A file's Yes and No import as booleans, so people write them in conditions too. */
const BOOLEANS = new Map(
  Object.entries({ true: "true", yes: "true", y: "true", false: "false", no: "false", n: "false" }),
);

export function isNumeric(type: FieldType): boolean {
  return type === "integer" || type === "decimal";
}

export function isOrdered(type: FieldType): boolean {
  return type !== "text" && type !== "boolean";
}

/**
 * The one spelling of a value, so that equal values are equal strings: `-1234.5`, `true`, `2025-03-04`,
 * `2025-03-04T09:30:00.000Z`. A time without a zone is UTC. Undefined when the value is not of that type.
 */
export function canonicalValue(value: string | number | boolean, type: FieldType): string | undefined {
  const text = String(value);
  switch (type) {
    case "text":
      return text.includes("\0") || /\p{Surrogate}/u.test(text) ? undefined : text;
    case "integer": {
      const number = canonicalNumber(text.trim());
      return number?.includes(".") ? undefined : number;
    }
    case "decimal":
      return canonicalNumber(text.trim());
    case "boolean":
      return BOOLEANS.get(text.trim().toLowerCase());
    case "date":
      return isCalendarDate(text.trim()) ? text.trim() : undefined;
    case "timestamp":
      return canonicalTimestamp(text.trim());
  }
}

export function toCell(canonical: string | null, type: FieldType): Cell {
  if (canonical === null) return null;
  if (type === "boolean") return canonical === "true";
  if (!isNumeric(type)) return canonical;
  const number = Number(canonical);
  const exact = Math.abs(number) <= Number.MAX_SAFE_INTEGER && canonicalNumber(String(number)) === canonical;
  return exact ? number : canonical;
}

function canonicalNumber(text: string): string | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = match;
  if (whole === "" && fraction === "") return undefined;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, "") || "0";
  const after = digits.slice(Math.max(0, point)).replace(/0+$/, "");
  const magnitude = after ? `${before}.${after}` : before;
  return sign === "-" && magnitude !== "0" ? `-${magnitude}` : magnitude;
}

function isCalendarDate(text: string): boolean {
  if (!DATE.test(text) || text.startsWith("0000")) return false;
  const date = new Date(text);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(text);
}

function canonicalTimestamp(text: string): string | undefined {
  const [, day = "", minutes = "00:00", seconds = ":00", zone = "Z"] = TIMESTAMP.exec(text) ?? [];
  if (!isCalendarDate(day)) return undefined;
  const date = new Date(`${day}T${minutes}${seconds}${zone}`);
  if (Number.isNaN(date.getTime())) return undefined;
  const iso = date.toISOString();
  return isCalendarDate(iso.slice(0, 10)) ? iso : undefined;
}
