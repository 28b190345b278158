import { type ImportOptions, MAX_NAME_CHARS } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { extent, type RawRecord } from "./records";
import { list, quote } from "./wording";

/** Without what cannot be seen or typed, so that two names that look the same are the same. */
export function tidy(name: string): string {
  return name
    .normalize("NFC")
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\p{Cs}]/gu, "")
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim();
}

function shorten(name: string, chars: number): string {
  return name.length > chars ? tidy(name.slice(0, chars)) : name;
}

/** The name above each cell of a row, perhaps empty. In an upper row, a name also covers the empty cells after it. */
export function headerNames(rows: RawRecord[]): string[] {
  const covering = rows.map(() => "");
  return Array.from({ length: Math.max(0, ...rows.map(extent)) }, (_, column) => {
    const own = rows.map(({ cells }, level) => (level > 0 && cells[column] === "-" ? "" : tidy(cells[column] ?? "")));
    const highest = own.findIndex(Boolean);
    if (highest < 0) return "";
    covering.splice(highest, own.length, ...own.slice(highest));
    return covering.filter((part, level) => part !== "" && part !== covering[level - 1]).join(" ");
  });
}

/** Names that are not empty and are unique ignoring case, with the owner's corrections. */
export function nameColumns(
  written: string[],
  corrections: ImportOptions["columns"] = [],
): { names: string[]; warnings: string[] } {
  const chosen = chosenNames(written.length, corrections);
  const wanted = written.map((name, i) => chosen.get(i) ?? shorten(name, MAX_NAME_CHARS));
  // A made-up name gives way to any that the file has, even further right.
  const reserved = new Set(wanted.map((name) => name.toLowerCase()));
  const taken = new Set([...chosen.values()].map((name) => name.toLowerCase()));
  const changes: string[] = [];
  const names = wanted.map((own, i) => {
    if (chosen.has(i)) return own;
    const base = own || `Column ${i + 1}`;
    let name = base;
    for (let n = 2; taken.has(name.toLowerCase()) || (name !== own && reserved.has(name.toLowerCase())); n++) {
      name = `${shorten(base, MAX_NAME_CHARS - 5)} ${n}`;
    }
    taken.add(name.toLowerCase());
    if (name !== written[i]) changes.push(quote(name));
    return name;
  });
  const isWorthSaying = changes.length > 0 && written.some(Boolean);
  return { names, warnings: isWorthSaying ? [`Blank, repeated or overlong names became ${list(changes)}.`] : [] };
}

function chosenNames(count: number, corrections: NonNullable<ImportOptions["columns"]>): Map<number, string> {
  const chosen = new Map<number, string>();
  for (const { index, name } of corrections) {
    if (index >= count) {
      throw new CarrelError("invalid_input", `A correction is for column ${index + 1}, but the file has ${count}.`);
    }
    if (name === undefined) continue;
    const tidied = shorten(tidy(name), MAX_NAME_CHARS);
    if (tidied === "") throw new CarrelError("invalid_input", `Column ${index + 1} needs a name.`);
    if ([...chosen].some(([i, other]) => i !== index && other.toLowerCase() === tidied.toLowerCase())) {
      throw new CarrelError("invalid_input", `Two columns cannot both be named ${quote(tidied)}.`);
    }
    chosen.set(index, tidied);
  }
  return chosen;
}

/** `MonthlyIncome` and `monthly_income` are both "monthly income". Accents are dropped. */
export function nameWords(name: string): string {
  return name
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|[^\p{L}]+/gu, " ")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .trim();
}
