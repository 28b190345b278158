import type { ImportQuestion } from "@/lib/data/table-preview";
import { Shape } from "./cell-shape";
import type { ColumnProfile } from "./column-profile";
import type { DecimalMark } from "./parse-number";
import type { DateOrder } from "./parse-time";
import { list, quote } from "./wording";

export interface ProfiledColumn {
  name: string;
  profile: ColumnProfile;
}

interface Way<Value> {
  value: Value;
  bit: number;
  label: string;
}

/** Something that countries write in two ways. */
export interface Convention<Value> {
  option: ImportQuestion["option"];
  question: string;
  ways: [Way<Value>, Way<Value>];
}

export const DECIMAL_MARK: Convention<DecimalMark> = {
  option: "decimalMark",
  question: "Is the decimal mark a point or a comma",
  ways: [
    { value: ".", bit: Shape.point, label: "a decimal point (1,234.5)" },
    { value: ",", bit: Shape.comma, label: "a decimal comma (1.234,5)" },
  ],
};

export const DATE_ORDER: Convention<DateOrder> = {
  option: "dateOrder",
  question: "Does the day or the month come first",
  ways: [
    { value: "dmy", bit: Shape.dmy, label: "the day first (31/12)" },
    { value: "mdy", bit: Shape.mdy, label: "the month first (12/31)" },
  ],
};

export interface Settled<Value> {
  /** Undefined while the owner has to be asked. */
  value: Value | undefined;
  note?: string;
}

/** Which way a column is written: by its own cells, else by the owner's answer, else by the file's other columns. */
export function settle<Value>(
  { ways }: Convention<Value>,
  profile: ColumnProfile,
  answer: Value | undefined,
  columns: readonly ProfiledColumn[],
): Settled<Value> {
  const [one, other] = ways;
  const lead = profile.share(one.bit) - profile.share(other.bit);
  if (lead !== 0) {
    const { value, label } = lead > 0 ? one : other;
    const isAgainstAnswer = answer !== undefined && answer !== value;
    return { value, note: isAgainstAnswer ? `the cells can only be read with ${label}` : undefined };
  }
  if (answer !== undefined || !profile.first(Shape.twoWays)) return { value: answer ?? one.value };

  const witnesses = ways.flatMap((way) => {
    const rival = way === one ? other : one;
    const witness = columns.find((each) => each.profile.all(way.bit) && !each.profile.all(rival.bit));
    return witness ? [{ value: way.value, note: `read with ${way.label}, as ${quote(witness.name)} is written` }] : [];
  });
  return (witnesses.length === 1 ? witnesses[0] : undefined) ?? { value: undefined };
}

export function askAbout(convention: Convention<string>, columns: readonly ProfiledColumn[]): ImportQuestion {
  const { example = "", line = 0 } = columns[0]?.profile.first(Shape.twoWays) ?? {};
  const names = list(columns.map(({ name }) => quote(name)));
  return {
    option: convention.option,
    text: `${convention.question} in ${names}? ${quote(example)} on line ${line} is ambiguous, so the cells stay text until you choose.`,
    choices: convention.ways.map(({ value, label }) => ({ value, label: `With ${label}` })),
  };
}
