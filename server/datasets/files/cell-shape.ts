import { canonicalValue } from "@/lib/data/values";
import { isNullMarker, readBoolean } from "./cell-words";
import { fitsBigint, fitsMark, parseNumber, plainPoint, readNumber, type WrittenNumber } from "./parse-number";
import { parseTime, PLAIN_DATE, PLAIN_TIMESTAMP, type WrittenTime } from "./parse-time";

/** A cell's shape is a set of these bits: the ways in which it can be read, and what is notable in its spelling. */
export const Shape = {
  text: 0,
  marker: 1 << 0,
  true: 1 << 1,
  false: 1 << 2,
  /** A number if the decimal mark is a point. */
  point: 1 << 3,
  comma: 1 << 4,
  /** A date if the day comes first. */
  dmy: 1 << 5,
  mdy: 1 << 6,
  /** Has two readings, which differ. */
  twoWays: 1 << 7,
  /** Not an integer if the decimal mark is a point. */
  pointFraction: 1 << 8,
  commaFraction: 1 << 9,
  /** As a number it would lose something: a leading zero, or the plus of a phone number. */
  code: 1 << 10,
  /** Like `12E3`, which is as often a code. */
  bareExponent: 1 << 11,
  /** More than digits and a minus sign. */
  punctuated: 1 << 12,
  accountingSign: 1 << 13,
  percent: 1 << 14,
  currency: 1 << 15,
  zero: 1 << 16,
  /** Has a time of day. Midnight without a zone is how many exports write a date, and does not count. */
  clock: 1 << 17,
  zone: 1 << 18,
  shortYear: 1 << 19,
  finerThanMs: 1 << 20,
} as const;

export const NUMBER = Shape.point | Shape.comma;
export const DATE = Shape.dmy | Shape.mdy;
export const BOOLEAN = Shape.true | Shape.false;

/** Before exactly three digits, a mark may separate thousands instead. */
function isDecimalMark(text: string, at: number): boolean {
  return at > 0 && (text.length - at !== 4 || at > 4 || text.startsWith("0"));
}

/** The shape of a trimmed cell that is not empty. Any currency sign is added to `currencies`. */
export function shapeOf(text: string, currencies?: Set<string>): number {
  const point = plainPoint(text);
  if (point === text.length) return text === "0" ? NUMBER | Shape.zero : NUMBER;
  if (isDecimalMark(text, point)) return Shape.point | Shape.pointFraction | Shape.punctuated;
  if (text.length === 10 && PLAIN_DATE.test(text)) return DATE;
  if (text.length > 18 && PLAIN_TIMESTAMP.test(text)) {
    if (text.endsWith("Z")) return DATE | Shape.clock | Shape.zone;
    return text.endsWith("00:00:00") || text.endsWith("00:00:00.000") ? DATE : DATE | Shape.clock;
  }
  const boolean = readBoolean(text);
  if (boolean) return boolean === "true" ? Shape.true : Shape.false;
  if (isDecimalMark(text, plainPoint(text, ","))) return Shape.comma | Shape.commaFraction | Shape.punctuated;

  const time = parseTime(text);
  if (time) return timeShape(time);
  const number = parseNumber(text);
  const shape = number ? numberShape(number, text) : Shape.text;
  if (number && shape & Shape.currency) currencies?.add(number.unit);
  if (shape) return shape;
  return isNullMarker(text) ? Shape.marker : Shape.text;
}

/** A number that the file's format typed reads the same whichever decimal mark the text around it has. */
export function typedNumberShape(text: string): number {
  if (text === "0") return NUMBER | Shape.zero;
  const isInteger =
    plainPoint(text) === text.length || (!text.includes(".") && fitsBigint(canonicalValue(text, "decimal") ?? "."));
  return isInteger ? NUMBER : NUMBER | Shape.pointFraction | Shape.commaFraction;
}

function numberShape(number: WrittenNumber, text: string): number {
  const { digits, exponent, unit } = number;
  let shape = (fitsMark(number, ".") ? Shape.point : 0) | (fitsMark(number, ",") ? Shape.comma : 0);
  if (!shape) return Shape.text;
  const isHuge = digits.length > 18 && !fitsBigint(readNumber(number, shape & Shape.point ? "." : ",") ?? ".");
  if (isHuge || exponent || unit === "%") shape |= Shape.pointFraction | Shape.commaFraction;
  if (digits.includes(".")) shape |= Shape.pointFraction;
  if (digits.includes(",")) shape |= Shape.commaFraction;
  if ((shape & NUMBER) === NUMBER && /[.,]/.test(digits)) shape |= Shape.twoWays;
  if (/^(-?[0０][\d０-９]|\+\d[\d ]{6,}$)/.test(text)) shape |= Shape.code;
  if (exponent && /^\d+e\d+$/i.test(text)) shape |= Shape.bareExponent;
  if (!/^-?\d+$/.test(text)) shape |= Shape.punctuated;
  if (number.accountingSign) shape |= Shape.accountingSign;
  if (unit) shape |= unit === "%" ? Shape.percent : Shape.currency;
  return shape;
}

function timeShape({ dmy, mdy, shortYear, clock }: WrittenTime): number {
  let shape = (dmy ? Shape.dmy : 0) | (mdy ? Shape.mdy : 0);
  if (dmy && mdy && dmy !== mdy) shape |= Shape.twoWays;
  if (shortYear) shape |= Shape.shortYear;
  if (clock && (clock.time !== "00:00:00.000" || clock.zone || clock.finerThanMs))
    shape |= Shape.clock | (clock.zone ? Shape.zone : 0) | (clock.finerThanMs ? Shape.finerThanMs : 0);
  return shape;
}

export type Kind = "missing" | "text" | "number" | "date" | "boolean";

/** What one cell seems to be, for telling the rows of a layout apart. */
export function kindOf(cell = ""): Kind {
  const text = cell.trim();
  const shape = text === "" ? Shape.marker : shapeOf(text);
  if (shape & NUMBER) return "number";
  if (shape & DATE) return "date";
  if (shape === Shape.marker) return "missing";
  // "No", "N" and "Y" are common names for columns.
  return /^(true|false)$/i.test(text) ? "boolean" : "text";
}
