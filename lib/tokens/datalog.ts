import { CarrelError } from "../errors";

/** The ends of an open range. Every ordinal lies strictly between them. */
export const OPEN_HIGH = 2n ** 63n - 1n;
export const OPEN_LOW = -OPEN_HIGH;

/**
 * Percent-encodes all but letters, digits and `_.-`. Biscuit prints strings without escaping them, so only text that
 * holds no Datalog punctuation reads back as what it is.
 */
export function stringTerm(text: string): string {
  if (/\p{Surrogate}/u.test(text)) throw new CarrelError("invalid_input", "A token can hold only valid Unicode text.");
  const escape = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return `"${encodeURIComponent(text).replace(/[!'()*~]/g, escape)}"`;
}

export function setTerm(members: readonly string[]): string {
  return members.length === 0 ? "{,}" : `{${[...new Set(members)].map(stringTerm).sort().join(", ")}}`;
}

/** Rounded down to a whole second, which is all that a token holds. */
export function timeTerm(time: Date): string {
  const year = time.getUTCFullYear();
  if (!(year >= 1970 && year <= 9999)) {
    throw new CarrelError("invalid_input", "A token can hold only times from the year 1970 to 9999.");
  }
  return `${time.toISOString().slice(0, 19)}Z`;
}
