import { type ReactNode, useId } from "react";
import type { ImportOptions, LayoutOption } from "@/lib/data/table-preview";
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

export type Layout = Pick<ImportOptions, LayoutOption>;

/** Corrects what the reader detected. */
export function LayoutOptions({
  layout,
  offered,
  sheets,
  onChange,
}: {
  layout: Layout;
  offered: LayoutOption[];
  /** Empty when they are not known, and a name has to be typed. */
  sheets: string[];
  onChange: (change: Layout) => void;
}): ReactNode {
  const listId = useId();
  const { sheet = "", headerRow, separator = "", encoding = "" } = layout;
  if (offered.length === 0) return null;
  return (
    <div className="grid gap-3 sm:grid-cols-3">
      {offered.includes("sheet") && (
        <Field label="Sheet">
          {sheets.length > 0 ? (
            <Select value={sheet} onChange={(event) => onChange({ sheet: event.target.value })}>
              {sheets.map((each) => (
                <option key={each} value={each}>
                  {each}
                </option>
              ))}
            </Select>
          ) : (
            <SettledInput maxLength={300} value={sheet} onSettle={(text) => onChange({ sheet: text })} />
          )}
        </Field>
      )}
      {offered.includes("headerRow") && (
        <Field label="Header row" hint="0 if no row names the fields.">
          <SettledInput
            type="number"
            min={0}
            value={String(headerRow ?? "")}
            onSettle={(text) => /^\d{1,9}$/.test(text) && onChange({ headerRow: Number(text) })}
          />
        </Field>
      )}
      {offered.includes("separator") && (
        <Field label="Separator">
          <Select value={separator} onChange={(event) => onChange({ separator: event.target.value || undefined })}>
            {[...new Set([...SEPARATORS.keys(), separator])].map((each) => (
              <option key={each} value={each}>
                {SEPARATORS.get(each) ?? (each || "Detect it")}
              </option>
            ))}
          </Select>
        </Field>
      )}
      {offered.includes("encoding") && (
        <Field label="Encoding">
          <SettledInput
            list={listId}
            maxLength={50}
            value={encoding}
            onSettle={(text) => onChange({ encoding: text })}
          />
          <datalist id={listId}>
            {ENCODINGS.map((each) => (
              <option key={each} value={each} />
            ))}
          </datalist>
        </Field>
      )}
    </div>
  );
}
