import type { Cell, FieldType } from "@/lib/data/values";

/** A cell as text, with every digit kept. A decimal is padded to `places`, so that the points of a column line up. */
export function formatCell(cell: Exclude<Cell, null>, type: FieldType, { places = 0, grouped = true } = {}): string {
  const text = String(cell);
  if (type === "timestamp") return text.replace(/^(.{10})T(.{8})(?:\.000|(\.\d+))?Z$/, "$1 $2$3 UTC");
  const [, whole, fraction = ""] = /^(-?\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || (type !== "integer" && type !== "decimal")) return text;
  const decimals = fraction.padEnd(places, "0");
  return (grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole) + (decimals && `.${decimals}`);
}

const MAX_PADDING = 4;

/** One format for a whole column. Years, ids and codes are not amounts, so their digits are not grouped. */
export function columnFormat(name: string, cells: readonly Cell[]): { places: number; grouped: boolean } {
  const parts = cells.map((cell) => /^-?(\d+)(?:\.(\d+))?$/.exec(String(cell)) ?? []);
  const longest = (part: 1 | 2): number => parts.reduce((most, match) => Math.max(most, match[part]?.length ?? 0), 0);
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2");
  const isCode = /(^|[^a-z])(id|no|number|code|zip|postcode|phone)$/i.test(words);
  return { places: longest(2) <= MAX_PADDING ? longest(2) : 0, grouped: longest(1) > 4 && !isCode };
}
