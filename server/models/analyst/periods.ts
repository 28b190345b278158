import { canonicalValue } from "@/lib/data/values";
import { howMany, plainInteger } from "./numbers";
import {
  after,
  either,
  map,
  means,
  only,
  optional,
  type Parser,
  remembered,
  sequence,
  the,
  token,
  words,
} from "./parser";

/** UTC days from `start` up to, and without, `end`. */
export interface Period {
  start: string;
  end: string;
}

/** A period that may be open at either side. */
export type Interval = Partial<Period>;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const MONTHS_IN = new Map(Object.entries({ month: 1, quarter: 3, year: 12 }));

function isoDay(year: number, month: number, day: number): string {
  return new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);
}

function months(year: number, first: number, count: number): Period {
  return { start: isoDay(year, first, 1), end: isoDay(year, first + count, 1) };
}

function oneDay(year: number, month: number, day: number): Period | undefined {
  const start = canonicalValue([year, month, day].map((part) => String(part).padStart(2, "0")).join("-"), "date");
  return start === undefined || year > 9000 ? undefined : { start, end: addDays(start, 1) };
}

/** Each period that a date in digits could be: 03/04/2025 is two. */
export function periodsOfDigits(text: string): Period[] {
  const [a = 0, b = 0, c] = text.split(/\D/).map(Number);
  if (c === undefined) return oneDay(a, b, 1) ? [months(a, b, 1)] : [];
  const days = a > 31 ? [oneDay(a, b, c)] : a === b ? [oneDay(c, a, b)] : [oneDay(c, a, b), oneDay(c, b, a)];
  return days.filter((day) => day !== undefined);
}

export function isMonthName(word: string): boolean {
  return word === "sept" || MONTHS.some((name) => word === name || word === name.slice(0, 3));
}

const year = only(plainInteger, (value) => value >= 1800 && value <= 2200);
const ofYear = after(optional(words("of|,|-")), year);
const month = map(
  words([...new Set([...MONTHS, ...MONTHS.map((name) => name.slice(0, 3)), "sept"])].join("|")),
  (word) => MONTHS.findIndex((name) => name.startsWith(word)) + 1,
);
const dayOfMonth = token(({ source }) => (/^\d\d?(st|nd|rd|th)?$/i.test(source) ? parseInt(source) : undefined));
const nth = map(words("first|second|third|fourth|1st|2nd|3rd|4th"), (word) =>
  /^\d/.test(word) ? parseInt(word) : ["first", "second", "third", "fourth"].indexOf(word) + 1,
);

/** A part of a year, which becomes a period once the year is known. */
type InYear = (year: number) => Period | undefined;

const share = either(
  map(words("q1|q2|q3|q4|h1|h2"), (word) => ({ index: Number(word[1]), length: word.startsWith("q") ? 3 : 6 })),
  map(sequence(nth, words("quarter|half")), ([index, unit]) => ({ index, length: unit === "half" ? 6 : 3 })),
);
const partOfYear: Parser<InYear> = either(
  map(
    month,
    (first): InYear =>
      (y) =>
        months(y, first, 1),
  ),
  map(
    only(share, ({ index, length }) => index * length <= 12),
    ({ index, length }): InYear =>
      (y) =>
        months(y, (index - 1) * length + 1, length),
  ),
  map(
    sequence(month, dayOfMonth),
    ([m, d]): InYear =>
      (y) =>
        oneDay(y, m, d),
  ),
  map(
    sequence(dayOfMonth, optional(words("of")), month),
    ([d, , m]): InYear =>
      (y) =>
        oneDay(y, m, d),
  ),
);

function calendarPeriod(today: string, unit: string, offset: number): Period {
  const [y = 0, m = 0] = today.split("-").map(Number);
  const length = MONTHS_IN.get(unit);
  if (length) return months(y, m - ((m - 1) % length) + offset * length, length);
  const monday = addDays(today, offset * 7 - ((new Date(today).getUTCDay() + 6) % 7));
  return { start: monday, end: addDays(monday, 7) };
}

/** The `count` units that end with today. */
function rollingPeriod(today: string, unit: string, count: number): Period {
  const end = addDays(today, 1);
  const length = MONTHS_IN.get(unit);
  if (!length) return { start: addDays(end, -count * (unit === "week" ? 7 : 1)), end };
  const [y = 0, m = 0, d = 0] = today.split("-").map(Number);
  const [sameDay, lastDay] = [isoDay(y, m - count * length, d), isoDay(y, m - count * length + 1, 0)];
  return { start: addDays(sameDay < lastDay ? sameDay : lastDay, 1), end };
}

const unit = words("week|month|quarter|year");
const relative: Parser<Period> = either(
  map(words("today|yesterday"), (word, { question }) => {
    const start = addDays(question.today, word === "today" ? 0 : -1);
    return { start, end: addDays(start, 1) };
  }),
  map(
    sequence(
      either(means(words("this|the current"), 0), means(words("last|the previous"), -1), means(words("next"), 1)),
      unit,
    ),
    ([offset, name], { question }) => calendarPeriod(question.today, name, offset),
  ),
  map(after(words("the last|the past|past"), unit), (name, { question }) => rollingPeriod(question.today, name, 1)),
  map(
    sequence(the, words("last|past"), howMany, words("days|weeks|months|years")),
    ([, , count, name], { question }) =>
      count > 999 ? undefined : rollingPeriod(question.today, name.slice(0, -1), count),
  ),
  map(words("year to date|ytd|so far this year"), (_, { question: { today } }) => ({
    start: calendarPeriod(today, "year", 0).start,
    end: addDays(today, 1),
  })),
);

export const period: Parser<Period> = remembered(
  either(
    relative,
    token(({ kind, text }) => {
      const periods = kind === "date" ? periodsOfDigits(text) : [];
      return periods.length === 1 ? periods[0] : undefined;
    }),
    map(after(optional(words("the year")), year), (y) => months(y, 1, 12)),
    map(sequence(the, partOfYear, ofYear), ([, part, y]) => part(y)),
    map(sequence(year, optional(words("-")), partOfYear), ([y, , part]) => part(y)),
  ),
);

function stretch(opening: Parser<unknown>, middle: string): Parser<Interval> {
  return map(sequence(opening, either(period, partOfYear), words(middle), period), ([, first, , last]) => {
    const start = (typeof first === "function" ? first(parseInt(last.start)) : first)?.start;
    return start !== undefined && start < last.end ? { start, end: last.end } : undefined;
  });
}

const upTo = words("until|till|through|up to|on or before|no later than|<=");
const since = words("since|on or after|starting|starting from|>=");

/** A named period always counts in full: "after 2024" starts in 2025, and "until March" includes March. */
export const interval: Parser<Interval> = remembered(
  either(
    after(optional(words("in|on|during|for|of|within|=")), period),
    after(words("over"), relative),
    // "From 2024" is that year, but "from 4 March 2024" may be that day or every day since.
    only(after(words("from"), period), ({ start, end }) => addDays(start, 1) !== end),
    map(after(words("before|prior to|earlier than|<"), period), ({ start }) => ({ end: start })),
    map(after(words("after|later than|>"), period), ({ end }) => ({ start: end })),
    map(after(since, period), ({ start }) => ({ start })),
    map(after(upTo, period), ({ end }) => ({ end })),
    map(sequence(optional(words("in|from")), period, words("onwards|onward|or later|and later")), ([, { start }]) => ({
      start,
    })),
    map(sequence(optional(words("in")), period, words("or earlier|and earlier")), ([, { end }]) => ({ end })),
    stretch(words("between"), "and"),
    stretch(optional(words("from|in|for")), "to|through|until|-"),
  ),
);
