import type { Lexicon } from "./lexicon";
import { COST } from "./reading";
import type { Span, Token } from "./tokens";
import { register, standsAt } from "./vocabulary";

/** Combinators that return every parse instead of the first, since a tie can only be seen when both sides are. */

export interface Parse<T> {
  value: T;
  end: number;
  cost: number;
  /** The liberties taken, as sentences for the asker. */
  notes: readonly string[];
}

export interface Input extends Lexicon {
  /** Parsing stops when this runs out, so that no question can keep the server busy. */
  stepsLeft: number;
}

export type Parser<T> = (input: Input, at: number) => Parse<T>[];

function phrases(list: string, valueLike: boolean): Parser<string> {
  const options = list.split("|").map((phrase) => phrase.trim().split(" "));
  register(options, valueLike);
  const cost = valueLike ? COST.value : COST.exact;
  return ({ question: { tokens } }, at) =>
    options
      .filter((option) => standsAt(option, tokens, at))
      .map((option) => ({ value: option.join(" "), end: at + option.length, cost, notes: [] }));
}

/** Any one of the phrases in `list`, which `|` separates. */
export function words(list: string): Parser<string> {
  return phrases(list, false);
}

/** As `words`, for words that are often values too, such as "missing". They are looked up, and tie with a match. */
export function valueLike(list: string): Parser<string> {
  return phrases(list, true);
}

export function token<T>(read: (token: Token) => T | undefined): Parser<T> {
  return ({ question }, at) => {
    const next = question.tokens[at];
    const value = next && read(next);
    return value === undefined ? [] : [{ value, end: at + 1, cost: 0, notes: [] }];
  };
}

export function either<T extends unknown[]>(...parsers: { [K in keyof T]: Parser<T[K]> }): Parser<T[number]> {
  return (input, at) => parsers.flatMap((parser) => parser(input, at));
}

export function optional<T>(parser: Parser<T>): Parser<T | undefined> {
  return (input, at) => [{ value: undefined, end: at, cost: 0, notes: [] }, ...parser(input, at)];
}

function extend<T>(parses: Parse<T[]>[], parser: Parser<T>, input: Input): Parse<T[]>[] {
  return parses.flatMap((left) => {
    if (--input.stepsLeft < 0) return [];
    const rights = parser(input, left.end);
    input.stepsLeft -= rights.length;
    return rights.map((right) => ({
      value: [...left.value, right.value],
      end: right.end,
      cost: left.cost + right.cost,
      notes: right.notes.length > 0 ? [...left.notes, ...right.notes] : left.notes,
    }));
  });
}

export function sequence<T extends unknown[]>(...parsers: { [K in keyof T]: Parser<T[K]> }): Parser<T> {
  return (input, at) => {
    let parses: Parse<unknown[]>[] = [{ value: [], end: at, cost: 0, notes: [] }];
    for (const parser of parsers) parses = extend(parses, parser, input);
    return parses as Parse<T>[];
  };
}

/** Zero or more. `parser` must consume something. */
export function many<T>(parser: Parser<T>): Parser<T[]> {
  return (input, at) => {
    let all: Parse<T[]>[] = [];
    let latest: Parse<T[]>[] = [{ value: [], end: at, cost: 0, notes: [] }];
    for (; latest.length > 0; latest = extend(latest, parser, input)) all = all.concat(latest);
    return all;
  };
}

/** Turns each parse into a value, or drops it by returning undefined. */
export function map<T, U>(
  parser: Parser<T>,
  convert: (value: T, input: Input, span: Span) => U | undefined,
): Parser<U> {
  return fork(parser, (value, input, span) => {
    const converted = convert(value, input, span);
    return converted === undefined ? [] : [converted];
  });
}

/** Turns each parse into several, of equal cost. */
export function fork<T, U>(parser: Parser<T>, convert: (value: T, input: Input, span: Span) => U[]): Parser<U> {
  return (input, start) =>
    parser(input, start).flatMap((parse) =>
      convert(parse.value, input, { start, end: parse.end }).map((value) => ({ ...parse, value })),
    );
}

export function only<T>(parser: Parser<T>, test: (value: T, input: Input, span: Span) => boolean): Parser<T> {
  return (input, start) => parser(input, start).filter(({ value, end }) => test(value, input, { start, end }));
}

export function means<const T>(parser: Parser<unknown>, value: T): Parser<T> {
  return map(parser, () => value);
}

export function after<T>(before: Parser<unknown>, parser: Parser<T>): Parser<T> {
  return map(sequence(before, parser), ([, value]) => value);
}

export function listOf<T>(item: Parser<T>, separator: Parser<unknown>): Parser<T[]> {
  return map(sequence(item, many(after(separator, item))), ([first, rest]) => [first, ...rest]);
}

export function costing<T>(cost: number, parser: Parser<T>): Parser<T> {
  return (input, at) => parser(input, at).map((parse) => ({ ...parse, cost: parse.cost + cost }));
}

export function noting<T>(parser: Parser<T>, note: (value: T) => string | undefined): Parser<T> {
  return (input, at) =>
    parser(input, at).map((parse) => {
      const text = note(parse.value);
      return text === undefined ? parse : { ...parse, notes: [...parse.notes, text] };
    });
}

/** Parses each position once, for the rules that many others share. */
export function remembered<T>(parser: Parser<T>): Parser<T> {
  const results = new WeakMap<Input, Parse<T>[][]>();
  return (input, at) => {
    const known = results.get(input) ?? [];
    results.set(input, known);
    return (known[at] ??= parser(input, at));
  };
}

/** The entries of the lexicon that begin here. */
export function entry<T extends Span & { cost: number; note?: string }>(pick: (lexicon: Lexicon) => T[]): Parser<T> {
  return (input, at) =>
    pick(input)
      .filter(({ start }) => start === at)
      .map((value) => ({ value, end: value.end, cost: value.cost, notes: value.note ? [value.note] : [] }));
}

export const the = optional(words("the"));
export const and = words("and|,|, and|&");
