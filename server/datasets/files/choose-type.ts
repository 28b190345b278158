import type { ImportOptions } from "@/lib/data/table-preview";
import type { FieldType } from "@/lib/data/values";
import { CarrelError } from "@/lib/errors";
import { BOOLEAN, NUMBER, Shape } from "./cell-shape";
import { isCertainNull } from "./cell-words";
import { nameWords } from "./column-names";
import type { ColumnProfile, Tally } from "./column-profile";
import type { Reading } from "./convert-cell";
import { CENTURY_PIVOT } from "./parse-time";
import { type Convention, DATE_ORDER, DECIMAL_MARK, type ProfiledColumn, settle } from "./settle-convention";
import { list, quote } from "./wording";

export interface Choice {
  reading: Reading;
  /** What the owner should know about this column. Columns with the same note share a warning. */
  notes: (string | undefined)[];
  asks?: Convention<string>;
}

export interface Context extends Pick<ImportOptions, "dateOrder" | "decimalMark"> {
  /** The columns whose spelling says something about the others. */
  witnesses: readonly ProfiledColumn[];
  separator: string | undefined;
  isJson: boolean;
}

const CODE_NAME = /\b(version|phone|telephone|tel|mobile|fax|zip|postcode|code|sku|id|ssn|nhs|iban|icd)$/;
const DATE_NAME = /\b(date|datetime|timestamp|datum|fecha|dob|born|hired|joined|created|updated)\b/;
const NEAR_MISS = 0.6;

/** Version 1.10 is not 1.1, and a phone number has no thousands. */
export function holdsCodes({ name, profile }: ProfiledColumn): boolean {
  if (!profile.all(NUMBER)) return false;
  if (profile.first(Shape.code)) return true;
  if (profile.first(Shape.bareExponent) && !profile.tallies.some(({ example }) => /[.,]|e-/i.test(example)))
    return true;
  // An id that went through a data frame ends in ".0".
  const isSpelled = profile.tallies.some(({ shape, example }) => shape & Shape.punctuated && !example.endsWith(".0"));
  const words = nameWords(name).replace(/ (number|no)$/, "");
  return CODE_NAME.test(words) && (isSpelled || (words.endsWith("version") && !!profile.first(Shape.punctuated)));
}

/** The narrowest type that every cell of a column fits, unless the owner chose one or it must be text. */
export function chooseType(
  column: ProfiledColumn,
  chosen: FieldType | undefined,
  context: Context,
  mustBeText = false,
): Choice {
  const { profile } = column;
  const choice = chosen ? obey(column, chosen, context) : mustBeText ? asText() : infer(column, context);
  const isText = choice.reading.type === "text";
  if (isText && context.isJson) choice.reading = { type: "text", verbatim: true };
  const nulls = [...profile.markers].filter(
    (marker) => !isText || (!chosen && !context.isJson && isCertainNull(marker)),
  );
  const kept = chosen || choice.asks ? [] : [...profile.markers].filter((marker) => !nulls.includes(marker));
  if (nulls.length > 0) choice.notes.push(`${list(nulls.sort().map(quote))} became empty, meaning no value`);
  if (kept.length > 0) choice.notes.push(`${list(kept.sort().map(quote))} stayed as text, and may mean no value`);
  return choice;
}

function asText(note?: string, asks?: Convention<string>): Choice {
  return { reading: { type: "text", verbatim: false }, notes: [note], asks };
}

function where(tally: Tally | undefined): string {
  return `${quote(tally?.example ?? "")} on line ${tally?.line ?? 0}`;
}

function infer(column: ProfiledColumn, context: Context): Choice {
  const { profile } = column;
  if (profile.filled === 0) return asText("every cell is empty");
  if (holdsCodes(column)) return asText();
  if (profile.all(Shape.point) || profile.all(Shape.comma)) {
    const units = mixedUnits(profile);
    if (units) return asText(`kept as text, since it mixes ${units}`);
    const choice = asNumbers(profile, context);
    if (mayBeDays(column)) {
      const type = choice.reading.type === "decimal" ? "timestamp" : "date";
      choice.notes.push(`the numbers may be dates; if so, set the type to ${type}`);
    }
    return choice;
  }
  if (profile.all(Shape.dmy) || profile.all(Shape.mdy)) return asTimes(profile, context);
  // One word alone proves little: NO is Norway, and F is a grade.
  const isBoolean = profile.first(Shape.true) && profile.first(Shape.false);
  if (profile.all(BOOLEAN) && (isBoolean || /^(true|false|yes)$/i.test(profile.tallies[0]?.example ?? ""))) {
    return { reading: { type: "boolean" }, notes: [] };
  }
  return asText(nearMiss(profile, DECIMAL_MARK, "number") ?? nearMiss(profile, DATE_ORDER, "date"));
}

/** As a spreadsheet counts days, or as in 20250331. */
function mayBeDays({ name, profile }: ProfiledColumn): boolean {
  return (
    DATE_NAME.test(nameWords(name)) &&
    profile.tallies.every(({ example }) => /^([2-5]\d{4}(\.\d+)?|(19|20)\d\d[01]\d[0-3]\d)$/.test(example))
  );
}

function obey({ name, profile }: ProfiledColumn, type: FieldType, context: Context): Choice {
  if (type === "text") return { reading: { type, verbatim: true }, notes: [] };
  if (type === "boolean") return { reading: { type }, notes: [] };
  const isTime = type === "date" || type === "timestamp";
  const choice = isTime ? asTimes(profile, context, type) : asNumbers(profile, context, type);
  if (isTime && profile.tallies.some(({ example }) => /^\d{5}(\.\d+)?$/.test(example))) {
    choice.notes.push("five-digit numbers count days as spreadsheets do, so 45658 is 2025-01-01");
  }
  if (!choice.asks) return choice;
  const cell = where(profile.first(Shape.twoWays));
  const missing = isTime ? "whether the day or the month comes first" : "the decimal mark";
  throw new CarrelError("invalid_input", `In ${quote(name)}, ${cell} is ambiguous: choose ${missing} too.`);
}

function nearMiss(
  profile: ColumnProfile,
  { ways: [one, other] }: Convention<string>,
  noun: string,
): string | undefined {
  const either = one.bit | other.bit;
  if (profile.all(either)) {
    return `kept as text, since ${where(profile.firstWithout(other.bit))} has ${one.label} but ${where(profile.firstWithout(one.bit))} has ${other.label}`;
  }
  if (profile.share(either) < NEAR_MISS || profile.first(Shape.code)) return undefined;
  return `kept as text, since ${where(profile.firstWithout(either))} is not a ${noun}`;
}

function mixedUnits(profile: ColumnProfile): string | undefined {
  if (profile.currencies.size > 1) return `the currencies ${list([...profile.currencies])}`;
  const other = profile.first(Shape.percent) && profile.firstWithout(Shape.percent | Shape.zero);
  return other && `percentages with ${where(other)}`;
}

function asNumbers(profile: ColumnProfile, context: Context, type?: "integer" | "decimal"): Choice {
  const settled = settle(DECIMAL_MARK, profile, context.decimalMark, context.witnesses);
  const { value: mark, note } = settled.value ? settled : pointByCustom(profile, context);
  if (!mark) return asText(undefined, DECIMAL_MARK);
  const hasFraction = profile.first(mark === "." ? Shape.pointFraction : Shape.commaFraction);
  const notes = [
    note,
    profile.currencies.size > 0 ? `amounts are stored without ${list([...profile.currencies].map(quote))}` : undefined,
    profile.first(Shape.percent) && "percentages became fractions, so 50% is 0.5",
    profile.first(Shape.accountingSign) && "numbers in brackets, or with a minus sign after them, are negative",
  ];
  return { reading: { type: type ?? (hasFraction ? "decimal" : "integer"), mark }, notes };
}

/** Where the comma is the decimal mark, it does not separate cells or JSON values, and `$` and `£` do not lead an amount. */
function pointByCustom(
  profile: ColumnProfile,
  { separator, isJson, witnesses }: Context,
): { value?: "."; note?: string } {
  const example = profile.first(Shape.twoWays)?.example ?? "";
  const isContested = witnesses.some((each) => each.profile.all(Shape.comma) && !each.profile.all(Shape.point));
  const isCustomary =
    /^[-(]?[$£].*,/.test(example) || ((separator === "," || isJson) && !profile.first(Shape.commaFraction));
  if (isContested || !isCustomary) return {};
  return { value: ".", note: `read with ${DECIMAL_MARK.ways[0].label}; if that is wrong, set the decimal mark` };
}

function asTimes(profile: ColumnProfile, context: Context, type?: "date" | "timestamp"): Choice {
  const { value: order, note } = settle(DATE_ORDER, profile, context.dateOrder, context.witnesses);
  if (!order) return asText(undefined, DATE_ORDER);
  const notes = [
    note,
    profile.first(Shape.shortYear) &&
      `the last two digits are the year, read as ${1900 + CENTURY_PIVOT} to ${1999 + CENTURY_PIVOT}`,
    profile.first(Shape.zone) && profile.firstWithout(Shape.zone) && "times without a zone were read as UTC",
    profile.first(Shape.finerThanMs) && "times were cut to the millisecond; make the column text to keep every digit",
  ];
  const hasClock = profile.first(Shape.clock);
  return { reading: { type: type ?? (hasClock ? "timestamp" : "date"), order }, notes };
}
