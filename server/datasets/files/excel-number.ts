import { canonicalValue } from "@/lib/data/values";

/** What a cell's format makes of its number. A mask has a zero for each digit of a code: `00000`, `000-00-0000`. */
export type NumberStyle = "plain" | "date" | "time" | "duration" | { mask: string };

const DAY_MS = 86_400_000;
const DATE_IDS = /^(1[4-7]|22|2[7-9]|3[016]|5[0-478]|7[1-47]|81)$/;
const TIME_IDS = /^(1[89]|2[01]|3[2-5]|4[57]|5[56]|7[568]|80)$/;

/** `code` is the workbook's own format for this id. Without one, the id is among those built into Excel. */
export function numberStyle(id: string, code: string | undefined): NumberStyle {
  if (code === undefined)
    return DATE_IDS.test(id) ? "date" : TIME_IDS.test(id) ? "time" : id === "46" ? "duration" : "plain";
  const mask = code.slice(0, 255).replace(/["\\]|;@$/g, "");
  if (/^0(-?0){1,29}$|^00+( 00+){1,5}$/.test(mask)) return { mask };
  const unquoted = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|General/gi, "");
  if (/\[(h+|m+|s+)\]/i.test(unquoted)) return "duration";
  const letters = unquoted.replace(/\[[^\]]*\]/g, "");
  if (/[yd]/i.test(letters)) return "date";
  return /[hs]/i.test(letters) ? "time" : /m/i.test(letters) ? "date" : "plain";
}

/** Excel shows 15 significant digits, which hides the noise of binary fractions. Longer whole numbers are ids. */
export function shownNumber(stored: string): string | undefined {
  if (/^-?[1-9]\d*$/.test(stored)) return stored;
  const value = Number(stored);
  if (stored.trim() === "" || !Number.isFinite(value)) return undefined;
  return canonicalValue(Math.abs(value) >= 1e15 ? stored : value.toPrecision(15), "decimal");
}

/** A number that its format turns into a date, a time or a code. Undefined when it stays a number. */
export function styledText(stored: string, style: NumberStyle, is1904: boolean): string | undefined {
  if (style === "plain") return undefined;
  if (typeof style === "object") return /^\d+$/.test(stored) ? fillMask(style.mask, stored) : undefined;
  const days = Number(stored);
  const ms = Math.round(days * DAY_MS);
  if (!(Math.abs(days) < 2_957_000)) return undefined;
  const isTimeOfDay = days >= 0 && days < 1 && (style === "time" || !is1904);
  if (style === "duration" || isTimeOfDay || (style === "time" && days < 0)) return clock(ms);
  // The 1900 system counts a 29 February 1900 that never was.
  const epoch = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  const iso = new Date(epoch + ms).toISOString();
  return /^\d{4}-/.test(iso) ? iso.replace(/(T00:00:00)?\.000Z$|Z$/, "") : undefined;
}

/** From the right. Digits to spare go in front. */
function fillMask(mask: string, digits: string): string {
  const places = mask.replace(/\D/g, "").length;
  const padded = digits.padStart(places, "0");
  let next = padded.length - places;
  return padded.slice(0, next) + mask.replace(/0/g, () => padded.charAt(next++));
}

function clock(ms: number): string {
  const hours = String(Math.floor(Math.abs(ms) / 3_600_000)).padStart(2, "0");
  const rest = new Date(Math.abs(ms)).toISOString().slice(13, 23).replace(".000", "");
  return `${ms < 0 ? "-" : ""}${hours}${rest}`;
}
