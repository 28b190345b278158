import pluralize from "pluralize";

/** What the analyst knows of English nouns. Every list holds stems, and none is about a particular dataset. */

function setOf(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

/** Words that join others and name nothing by themselves. */
export const FUNCTION_WORDS = setOf(
  `a an the and or but not no nor of in on at to by for from with without per as is are was were be been do does did has
  have had who whose which what that where when how me my we our i you their there each every all any than since 's`,
);

/** In "years at company", the word before one of these is what the name is about. */
export const AFTER_HEAD = setOf("at in from with since per of to by for on last this");
export const UNITS = setOf("usd eur gbp chf jpy inr cad aud dollar euro kg km cm mm lb mph kmh");
export const TIME_UNITS = setOf("hour day week month quarter year time");

/** "Customer id" and "customer name" both stand for a customer. */
export const KEY_ENDINGS = setOf("id number no key code uuid");
export const NAME_ENDINGS = setOf("name");
/** Endings that a name can lose and still mean the same: "performance" for "performance rating". */
export const LIGHT_ENDINGS = setOf("rating score amount value status type description");
export const DATE_ENDINGS = setOf("date at on time timestamp datetime");
export const DATASET_ENDINGS = setOf("datum dataset table list export file csv");

/** Quantities that people mean to add up, and quantities whose sum means nothing. */
export const ADDITIVE = setOf(
  "revenue sale amount total quantity unit cost spend spending expense profit count volume turnover earning",
);
export const NOT_ADDITIVE = setOf(
  `age price rate ratio percent percentage score rating level grade rank average mean median maximum minimum temperature
  speed height satisfaction margin latitude longitude`,
);

export const NUMBERED_CATEGORIES = setOf("level grade rank rating class tier age year quarter month week day floor");

/** Main words of the fields that usually hold few values. */
export const CATEGORIES = setOf(
  `department team division office region country state continent category type kind class group segment status stage
  priority tier level grade role gender sex channel currency brand maker plan`,
);

export const ROW_NOUNS = setOf("row record entry");
export const PEOPLE_NOUNS = setOf("person individual");
export const STAFF_NOUNS = setOf("employee staff worker personnel colleague");
/** Words in a dataset's or a field's name which show that its rows are about staff, or about people of any kind. */
export const STAFF_SIGNS = setOf("employee staff worker personnel hr payroll salary wage hire hired tenure");
export const PEOPLE_SIGNS = setOf("person gender sex age birth birthday surname marital user member student patient");

const ABBREVIATIONS = new Map(
  Object.entries({
    addr: "address",
    amt: "amount",
    avg: "average",
    curr: "current",
    dept: "department",
    emp: "employee",
    max: "maximum",
    mgr: "manager",
    min: "minimum",
    num: "number",
    pct: "percent",
    qty: "quantity",
    yr: "year",
  }),
);

/** The words of a name, whatever its case, accents and separators. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s\b)\p{Ll})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, " ");
  return spaced.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
}

export function stem(word: string): string {
  const singular = word.length > 2 && !FUNCTION_WORDS.has(word) ? pluralize.singular(word) : word;
  return ABBREVIATIONS.get(singular) ?? singular;
}

export function stemsOf(name: string): string[] {
  return wordsOf(name).map(stem);
}

export function isPlural(word: string): boolean {
  return word.length > 2 && !FUNCTION_WORDS.has(word) && pluralize.singular(word) !== word;
}

export function hasWordFrom(name: string, list: ReadonlySet<string>): boolean {
  return stemsOf(name).some((word) => list.has(word));
}

/** Whether `verb` is the past participle of `noun`: hired and hire, shipped and ship, signed up and signup. */
export function isParticipleOf(verb: string, noun: string): boolean {
  if (verb === "born") return noun === "birth";
  const [, root, particle = ""] = /^(.{3,})ed(up|in|out)?$/.exec(verb) ?? [];
  if (root === undefined) return false;
  const roots = [root, `${root}e`, root.replace(/(.)\1$/, "$1"), root.replace(/i$/, "y"), `${root}ed`, `${root}y`];
  return roots.some((each) => each + particle === noun);
}
