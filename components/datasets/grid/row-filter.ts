import type { Filter } from "@/lib/data/query";
import { checkValue } from "@/lib/data/scope-text";
import { canonicalValue, type Column, type FieldType, isNumeric, isOrdered } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { formatCell } from "../../ui/format-cell";

export type Test = "is" | "is not" | "is one of" | "contains" | "is in the range" | "is empty" | "is not empty";

export interface RowFilter {
  field: string;
  words: string;
  where: Filter[];
}

export function testsFor(type: FieldType): [Test, ...Test[]] {
  const common = ["is", "is not", "is empty", "is not empty"] as const;
  if (type === "text") return ["contains", "is one of", ...common];
  return isOrdered(type) ? ["is in the range", ...common] : [...common];
}

/** Numbers may be typed as the grid shows them, and a whole-number field can be compared with 30.5. */
function valueOf(typed: string, { name, type }: Column): string {
  if (!isNumeric(type)) return checkValue(typed, { name, type });
  const plain = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(typed.trim()) ? typed.replaceAll(",", "") : typed;
  return canonicalValue(plain, "decimal") ?? checkValue(typed, { name, type });
}

/** What the form stands for. Throws a `CarrelError` that says what is wrong with it. */
export function readFilter(column: Column, test: Test, typed: Record<"value" | "low" | "high", string>): RowFilter {
  const { name: field, type } = column;
  const filter = (words: string, where: Filter[]): RowFilter => ({ field, words: `${field} ${words}`, where });
  const shown = (value: string): string => formatCell(value, type, { grouped: false });
  if (test === "is empty") return filter(test, [{ field, op: "is_null" }]);
  if (test === "is not empty") return filter(test, [{ field, op: "not_null" }]);
  if (test === "is one of") {
    const listed = typed.value.split(",").flatMap((each) => each.trim() || []);
    if (listed.length === 0) throw new CarrelError("invalid_input", "Give some values, with commas between them.");
    const value = listed.map((each) => valueOf(each, column));
    return filter(`is ${value.join(" or ")}`, [{ field, op: "in", value }]);
  }
  if (test !== "is in the range") {
    if (typed.value === "") throw new CarrelError("invalid_input", "Give a value.");
    const value = valueOf(typed.value, column);
    const where: Filter =
      test === "contains" ? { field, op: "contains", value } : { field, op: test === "is" ? "=" : "!=", value };
    return filter(`${test} ${shown(value)}`, [where]);
  }
  const ends = (
    [
      [">=", "at least", typed.low],
      ["<=", "at most", typed.high],
    ] as const
  ).flatMap(([op, words, text]) => (text.trim() === "" ? [] : { op, words, value: valueOf(text, column) }));
  if (ends.length === 0) throw new CarrelError("invalid_input", "Give at least one end of the range.");
  return filter(
    `is ${ends.map(({ words, value }) => `${words} ${shown(value)}`).join(" and ")}`,
    ends.map(({ op, value }) => ({ field, op, value })),
  );
}
