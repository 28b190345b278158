import { canonicalValue } from "@/lib/data/values";

export type DecimalMark = "." | ",";

/** A number's spelling, taken apart but not yet read: `1,234` has a meaning under each decimal mark. */
export interface WrittenNumber {
  digits: string;
  exponent: string | undefined;
  negative: boolean;
  /** Shown by brackets or by a minus sign at the end. */
  accountingSign: boolean;
  /** A currency, `%`, or nothing. */
  unit: string;
}

const MAX_CHARS = 100;
const CURRENCY =
  "(?:US|AU|CA|NZ|HK|MX|[ACRS])?\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|kr\\.?|zł|Kč";
const NUMBER = new RegExp(
  `^(\\()?([-+−–])?(?:(${CURRENCY})\\s*(\\()?([-+−–])?)?((?:\\d|[.,](?=\\d))(?:[\\d.,'’\\s]*\\d)?)` +
    `(?:[eE]([-+]?\\d{1,3}))?(-)?(\\))?(?:\\s*(%|${CURRENCY}))?(\\))?$`,
  "u",
);

/** Thousands come in threes, or in twos before the last three as in India, with one separator throughout. */
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}([,'’ \xa0\u2009\u202f])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  ",": /^(\d*|[1-9]\d{0,2}([.'’ \xa0\u2009\u202f])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** East Asian keyboards type full-width digits and signs. */
function asciiDigits(text: string): string {
  return /[０-９]/.test(text) ? text.replace(/[！-～]/g, (char) => char.normalize("NFKC")) : text;
}

export function parseNumber(text: string): WrittenNumber | undefined {
  const match = text.length > MAX_CHARS ? null : NUMBER.exec(asciiDigits(text));
  if (!match) return undefined;
  // A match is taken apart by index here and for dates: an array pattern would run its iterator for every cell.
  const { 1: open, 2: sign, 3: before, 4: innerOpen, 5: innerSign, 6: digits = "" } = match;
  const { 7: exponent, 8: minusAfter, 9: innerClose, 10: after, 11: close } = match;
  const opened = Number(!!open) + Number(!!innerOpen);
  const signs = opened + Number(!!sign) + Number(!!innerSign) + Number(!!minusAfter);
  if (signs > 1 || opened !== Number(!!innerClose) + Number(!!close) || (before && after)) return undefined;
  return {
    digits,
    exponent,
    negative: signs === 1 && (sign ?? innerSign) !== "+",
    accountingSign: opened > 0 || minusAfter !== undefined,
    unit: before ?? after ?? "",
  };
}

export function fitsMark({ digits }: WrittenNumber, mark: DecimalMark): boolean {
  return DIGITS[mark].test(digits);
}

/** The canonical value, exactly. A percentage is its fraction, as in a spreadsheet. */
export function readNumber(written: WrittenNumber, mark: DecimalMark): string | undefined {
  const match = DIGITS[mark].exec(written.digits);
  if (!match) return undefined;
  const { 1: grouped = "", 2: separator, 3: fraction } = match;
  const whole = separator || grouped.includes(",") ? grouped.replace(/\D/g, "") : grouped;
  const plain = `${written.negative ? "-" : ""}${whole}${fraction ? `.${fraction}` : ""}`;
  const exponent = Number(written.exponent ?? 0) - (written.unit === "%" ? 2 : 0);
  if (exponent === 0 && plainPoint(plain) >= 0) return trimPlain(plain);
  return canonicalValue(`${plain}e${exponent}`, "decimal");
}

/**
 * Most cells are as simple as `-12` or `3.50`, and are worth reading without a pattern. For those, this is the index
 * of the mark, or the length if there is none. For any other it is -1.
 */
export function plainPoint(text: string, mark: DecimalMark = "."): number {
  const markCode = mark === "." ? 46 : 44;
  const { length } = text;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let point = length;
  for (let i = start; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 48 && code <= 57) continue;
    if (code !== markCode || point < length || i === length - 1) return -1;
    point = i;
  }
  const digits = point - start;
  return digits === 0 || length > 18 || (digits > 1 && text.charCodeAt(start) === 48) ? -1 : point;
}

/** The canonical value of a number that `plainPoint` accepts. */
export function trimPlain(text: string): string {
  let end = text.length;
  if (text.charCodeAt(end - 1) !== 48) return text;
  if (text.includes(".")) {
    while (text.charCodeAt(end - 1) === 48) end--;
    if (text.charCodeAt(end - 1) === 46) end--;
  }
  const trimmed = text.slice(0, end);
  return trimmed === "-0" ? "0" : trimmed;
}

export function fitsBigint(canonical: string): boolean {
  return (
    !canonical.includes(".") && (canonical.length < 19 || BigInt.asIntN(64, BigInt(canonical)) === BigInt(canonical))
  );
}
