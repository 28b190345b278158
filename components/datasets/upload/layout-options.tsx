import { type ReactNode, useId } from "react";
import type { ImportOptions } from "@/lib/data/table-preview";
import { Field } from "../../ui/field";
import { Select } from "../../ui/input";
import { SettledInput } from "./settled-input";

const SEPARATORS = new Map([
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Vertical bar"],
  [":", "Colon"],
  [" ", "Space"],
]);
const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "macintosh",
  "shift_jis",
  "gb18030",
  "big5",
  "euc-kr",
];

export type Layout = Pick<ImportOptions, "headerRow" | "separator" | "encoding">;

/** Corrects what the reader detected. */
export function LayoutOptions({ layout, onChange }: { layout: Layout; onChange: (change: Layout) => void }): ReactNode {
  const listId = useId();
  const { headerRow, separator = "", encoding = "" } = layout;
  return (
    <div className="grid gap-3 sm:grid-cols-3">
      <Field label="Header row" hint="0 if no row names the fields.">
        <SettledInput
          type="number"
          min={0}
          value={String(headerRow ?? "")}
          onSettle={(text) => /^\d{1,9}$/.test(text) && onChange({ headerRow: Number(text) })}
        />
      </Field>
      <Field label="Separator">
        <Select value={separator} onChange={(event) => onChange({ separator: event.target.value || undefined })}>
          {[...new Set([...SEPARATORS.keys(), separator])].map((each) => (
            <option key={each} value={each}>
              {SEPARATORS.get(each) ?? (each || "Detect it")}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Encoding">
        <SettledInput list={listId} maxLength={50} value={encoding} onSettle={(text) => onChange({ encoding: text })} />
        <datalist id={listId}>
          {ENCODINGS.map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
      </Field>
    </div>
  );
}
