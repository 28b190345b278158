import type { ImportOptions, ImportQuestion } from "@/lib/data/table-preview";
import { chooseType, holdsCodes } from "./choose-type";
import { nameColumns } from "./column-names";
import type { Reading } from "./convert-cell";
import type { Surveyed } from "./opened-file";
import { askAbout, DATE_ORDER, DECIMAL_MARK } from "./settle-convention";
import { suggestLock } from "./suggest-lock";
import { list, quote } from "./wording";

export interface PlannedColumn {
  name: string;
  /** Its place among a record's cells, where empty columns count too. */
  position: number;
  /** The file gives it no name, or one that another column has too, and the owner chose none. */
  isNamedByPlace: boolean;
  reading: Reading;
  suggestLock: boolean;
}

export interface ReadOptions extends ImportOptions {
  /** Columns that go into a text field. They are text whatever they hold, but `NULL` is still a missing value. */
  textColumns?: number[];
}

export interface Plan {
  columns: PlannedColumn[];
  warnings: string[];
  questions: ImportQuestion[];
}

/** Decides which columns there are, and the name and type of each. */
export function planColumns(surveyed: Surveyed, options: ReadOptions): Plan {
  const { survey, detected, isJson = false } = surveyed;
  const found = survey.profiles.flatMap((profile, position) => {
    const name = position < surveyed.names.length ? surveyed.names[position] : "";
    return name === undefined ? [] : [{ profile, position, name }];
  });
  const kept = found.filter(({ name, profile }) => isJson || name !== "" || profile.filled > 0);
  const empty = found.filter((column) => !kept.includes(column)).map(({ position }) => `column ${position + 1}`);
  const { names, warnings } = nameColumns(
    kept.map(({ name }) => name),
    options.columns,
  );
  if (empty.length > 0) warnings.push(`Set aside for having no name and no values: ${list(empty)}.`);

  const named = kept.map((column, i) => ({ ...column, written: column.name, name: names[i] ?? "" }));
  const context = {
    ...options,
    separator: detected.separator,
    isJson,
    witnesses: named.filter((column) => !holdsCodes(column)),
  };
  const typed = named.map((column, i) => {
    const chosen = options.columns?.findLast(({ index, type }) => index === i && type)?.type;
    // Renaming a column never changes its type.
    const profiled = { ...column, name: chosen ? column.name : column.written };
    return { ...column, ...chooseType(profiled, chosen, context, options.textColumns?.includes(i)) };
  });

  for (const note of new Set(typed.flatMap(({ notes }) => notes))) {
    if (note === undefined) continue;
    const sharing = typed.filter(({ notes }) => notes.includes(note)).map(({ name }) => quote(name));
    warnings.push(`In ${list(sharing)}: ${note}.`);
  }
  const questions = [DATE_ORDER, DECIMAL_MARK].flatMap((convention) => {
    const open = typed.filter(({ asks }) => asks === convention);
    return open.length > 0 ? [askAbout(convention, open)] : [];
  });
  const columns = typed.map(({ name, written, position, reading }, i) => {
    const isShared = kept.some((other, at) => at !== i && other.name.toLowerCase() === written.toLowerCase());
    const isChosen = options.columns?.some((each) => each.index === i && each.name !== undefined);
    const isNamedByPlace = (written === "" || isShared) && !isChosen;
    const firstCells = survey.firstRows.map(({ cells }) => cells[position] ?? "");
    return { name, position, isNamedByPlace, reading, suggestLock: suggestLock(`${name} ${written}`, firstCells) };
  });
  return { columns, warnings, questions };
}
