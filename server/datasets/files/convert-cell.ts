import { canonicalValue } from "@/lib/data/values";
import { isCertainNull, isNullMarker, readBoolean } from "./cell-words";
import { styledText } from "./excel-number";
import { type DecimalMark, fitsBigint, parseNumber, plainPoint, readNumber, trimPlain } from "./parse-number";
import { type DateOrder, parseTime, PLAIN_DATE, PLAIN_TIMESTAMP, readTimestamp, type WrittenTime } from "./parse-time";

/** How a column's cells are read. Text that the owner asked for is `verbatim`: even NULL stays a word. */
export type Reading =
  | { type: "text"; verbatim: boolean }
  | { type: "boolean" }
  | { type: "integer" | "decimal"; mark: DecimalMark }
  | { type: "date" | "timestamp"; order: DateOrder };

/** The canonical value: null for a missing one, undefined when the cell does not fit. */
export function convertCell(cell: string, reading: Reading, isNumber = false): string | null | undefined {
  if (cell === "") return null;
  if (isNumber && "mark" in reading) {
    const number = plainPoint(cell) >= 0 ? trimPlain(cell) : canonicalValue(cell, "decimal");
    return reading.type === "decimal" || fitsBigint(number ?? ".") ? number : undefined;
  }
  if (reading.type === "text") return !reading.verbatim && isCertainNull(cell) ? null : cell;
  const text = cell.trim();
  return convertValue(text, reading) ?? (text === "" || isNullMarker(text) ? null : undefined);
}

/** Some spellings here are never inferred, and serve a type that the owner chose: 1 for true, 007, 20250331, 45747. */
function convertValue(text: string, reading: Exclude<Reading, { type: "text" }>): string | undefined {
  switch (reading.type) {
    case "integer": {
      if (plainPoint(text) === text.length) return text === "-0" ? "0" : text;
      const number = toNumber(text, reading.mark);
      return number !== undefined && fitsBigint(number) ? number : undefined;
    }
    case "decimal":
      return toNumber(text, reading.mark);
    case "boolean":
      return readBoolean(text) ?? (text === "1" ? "true" : text === "0" ? "false" : undefined);
    case "date": {
      if (PLAIN_DATE.test(text)) return text;
      const time = toTime(text);
      if (!time?.clock) return time?.[reading.order];
      return time.clock.time === "00:00:00.000" && !time.clock.finerThanMs ? time[reading.order] : undefined;
    }
    case "timestamp": {
      if (PLAIN_TIMESTAMP.test(text)) {
        return `${text.slice(0, 10)}T${text.length > 20 ? text.slice(11, 23) : `${text.slice(11, 19)}.000`}Z`;
      }
      const time = toTime(text);
      return time && readTimestamp(time, reading.order);
    }
  }
}

function toNumber(text: string, mark: DecimalMark): string | undefined {
  if (plainPoint(text, mark) >= 0) return trimPlain(mark === "." ? text : text.replace(",", "."));
  const written = parseNumber(text);
  return written && readNumber(written, mark);
}

/** Five digits count days as spreadsheets do, in the 1900 system. A fraction is the time of day. */
function toTime(text: string): WrittenTime | undefined {
  if (!/^\d{5}(\.\d+)?$/.test(text))
    return parseTime(text) ?? parseTime(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"));
  return parseTime(styledText(text, "date", false) ?? "");
}
