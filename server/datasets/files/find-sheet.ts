import { LayoutError } from "@/lib/data/table-preview";
import { list, quote } from "./wording";

const LISTED_SHEETS = 100;

/** The exact name, or else one that differs only in case or in the spaces around it. */
export function findSheet<Sheet extends { name: string }>(sheets: Sheet[], wanted: string, fileName: string): Sheet {
  const fold = (name: string): string => name.normalize("NFC").trim().toLowerCase();
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => quote(name));
  const problem = `${quote(fileName)} has no sheet named ${quote(wanted)}. It has ${list(names, LISTED_SHEETS)}.`;
  throw new LayoutError("invalid_input", problem, ["sheet"]);
}

export function otherSheets(noun: string, chosen: string, names: string[]): string[] {
  const others = names.filter((name) => name !== chosen).map(quote);
  if (others.length === 0) return [];
  return [`Only the ${noun} ${quote(chosen)} was read. Set the sheet to read another: ${list(others, LISTED_SHEETS)}.`];
}
