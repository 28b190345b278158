import { canonicalValue } from "@/lib/data/values";
import { monthNumber } from "./month-names";

export type DateOrder = "dmy" | "mdy";

/** A date, perhaps with a time of day. It is an ISO date under each order in which it is a day of the calendar. */
export interface WrittenTime extends Record<DateOrder, string | undefined> {
  shortYear: boolean;
  clock: Clock | undefined;
}

interface Clock {
  /** As in `09:30:00.000`. */
  time: string;
  /** `Z`, or as in `+02:00`. */
  zone: string | undefined;
  finerThanMs: boolean;
}

/** Two-digit years from this one on are in the 1900s. */
export const CENTURY_PIVOT = 50;

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const YEAR_MARKED = /^(\d{4})([年년]) ?(\d\d?)[月월] ?(\d\d?)[日일]/;
const HAS_WORD = /[a-zé]/i;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i;
const DAY_THEN_NAME =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?[-/ ]?(?:de )?(\p{L}{3,10})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)(?![\d:])/u;
const NAME_THEN_DAY = /^(\p{L}{3,10})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)(?![\d:])/u;
const CLOCK =
  /^(?:T|,? +(?:at )?)(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?:\s?([ap])\.?m\.?)? ?(Z|UTC|GMT)?(?:([+-](?:0\d|1[0-4]))(?::?([0-5]\d))?)?$/i;
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const TWO_DIGITS = Array.from({ length: 32 }, (_, n) => String(n).padStart(2, "0"));

/** Several times faster than `Number` on a few digits with a leading zero. */
function toInteger(digits: string): number {
  let value = 0;
  for (let i = 0; i < digits.length; i++) value = value * 10 + digits.charCodeAt(i) - 48;
  return value;
}

function isDay(year: number, month: number, day: number): boolean {
  const isLeapDay = month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return year >= 1 && day >= 1 && (isLeapDay || day <= (MONTH_DAYS[month - 1] ?? 0));
}

function isoDate(year: string, month: number, day: number): string | undefined {
  const full = year.length === 4 ? year : (toInteger(year) < CENTURY_PIVOT ? "20" : "19") + year;
  return isDay(toInteger(full), month, day) ? `${full}-${TWO_DIGITS[month] ?? ""}-${TWO_DIGITS[day] ?? ""}` : undefined;
}

export function parseTime(text: string): WrittenTime | undefined {
  if (text.length < 6 || text.length > 60) return undefined;
  let match = YEAR_LAST.exec(text);
  if (match) {
    const { 0: date, 1: first = "", 2: mark, 3: second = "", 4: year = "" } = match;
    // 1.2.10 is a version or a section.
    if (mark === "." && year.length === 2 && date.length < 8) return undefined;
    const a = toInteger(first);
    const b = toInteger(second);
    return withClock(isoDate(year, b, a), isoDate(year, a, b), year, text.slice(date.length));
  }
  match = YEAR_FIRST.exec(text) ?? YEAR_MARKED.exec(text);
  if (match) {
    const { 0: date, 1: year = "", 3: month = "", 4: day = "" } = match;
    const iso = isoDate(year, toInteger(month), toInteger(day));
    return withClock(iso, iso, year, text.slice(date.length));
  }
  if (!HAS_WORD.test(text)) return undefined;
  const named = text.replace(WEEKDAY, "");
  const dayFirst = DAY_THEN_NAME.exec(named);
  match = dayFirst ?? NAME_THEN_DAY.exec(named);
  if (!match) return undefined;
  const { 0: date, 1: first = "", 2: second = "", 3: year = "" } = match;
  const iso = isoDate(year, monthNumber(dayFirst ? second : first), toInteger(dayFirst ? first : second));
  return withClock(iso, iso, year, named.slice(date.length));
}

function withClock(
  dmy: string | undefined,
  mdy: string | undefined,
  year: string,
  rest: string,
): WrittenTime | undefined {
  const clock = rest === "" ? undefined : parseClock(rest);
  if ((!dmy && !mdy) || (rest !== "" && !clock)) return undefined;
  return { dmy, mdy, shortYear: year.length === 2, clock };
}

function parseClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const { 1: hours = "", 2: minutes = "", 3: seconds = "00", 4: fraction = "000", 5: half } = match;
  const { 6: utc, 7: zoneHours, 8: zoneMinutes = "00" } = match;
  let hour = toInteger(hours);
  if (hour > (half ? 12 : 23)) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  return {
    time: `${TWO_DIGITS[hour] ?? ""}:${minutes}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}`,
    zone: zoneHours ? `${zoneHours}:${zoneMinutes}` : utc && "Z",
    finerThanMs: fraction.length > 3 && Number(fraction.slice(3)) > 0,
  };
}

/** The canonical value. A time without a zone is UTC. */
export function readTimestamp(written: WrittenTime, order: DateOrder): string | undefined {
  const date = written[order];
  if (!date) return undefined;
  const { time = "00:00:00.000", zone = "Z" } = written.clock ?? {};
  return zone === "Z" || zone === "+00:00" ? `${date}T${time}Z` : canonicalValue(`${date}T${time}${zone}`, "timestamp");
}

/** Leaves out 29 February and all else that needs a second look, so that the commonest dates cost one test. */
const ISO_DAY =
  "[1-9]\\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)";
export const PLAIN_DATE = new RegExp(`^${ISO_DAY}$`);
export const PLAIN_TIMESTAMP = new RegExp(`^${ISO_DAY}[T ](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{3})?Z?$`);
