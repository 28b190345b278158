import { clsx } from "clsx";
import { EyeOff } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { type Cell, type Column, isNumeric } from "@/lib/data/values";
import { columnFormat, formatCell } from "./format-cell";

interface Props {
  /** Its accessible name. */
  label: string;
  columns: readonly Column[];
  rows: readonly (readonly Cell[])[];
  /** `[row, column]` of each cell outside the reader's scope. */
  masked?: readonly (readonly number[])[];
  /** Cuts long text short, so that each row is one line high. */
  oneLine?: boolean;
  /** Give a `max-h-*` to scroll the rows under a fixed head. */
  className?: string;
}

export const hiddenCell = (
  <span
    className="inline-flex items-center gap-1 align-middle text-xs text-muted"
    title="Outside the rows that you may read for this field"
  >
    <EyeOff className="size-3" />
    Hidden
  </span>
);

export const missingCell = (
  <span role="img" aria-label="No value" className="text-muted">
    –
  </span>
);

export function DataTable({ label, columns, rows, masked = [], oneLine = false, className }: Props): ReactNode {
  const maskedCells = new Set(masked.map((place) => place.join()));
  const formats = useMemo(
    () =>
      columns.map(({ name }, index) =>
        columnFormat(
          name,
          rows.map((row) => row[index] ?? null),
        ),
      ),
    [columns, rows],
  );
  // A number ends where the text beside it starts, so the two need more room than other neighbours.
  const crowded = columns.map(({ type }, index) => !isNumeric(type) && isNumeric(columns[index - 1]?.type ?? "text"));
  return (
    <div role="group" aria-label={label} tabIndex={0} className={clsx("card relative overflow-auto", className)}>
      <table className="w-full border-separate border-spacing-0 text-[13px] leading-5 tabular-nums">
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th
                key={index}
                scope="col"
                className={clsx(
                  "sticky top-0 bg-subtle px-3 py-2 font-medium whitespace-nowrap text-muted shadow-[0_1px_var(--color-line)]",
                  isNumeric(column.type) ? "text-right" : "text-left",
                  crowded[index] && "pl-8",
                )}
              >
                {column.name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, rowIndex) => (
            <tr key={rowIndex} className="hover:bg-hover">
              {columns.map(({ type }, index) => {
                const cell = row[index] ?? null;
                const text = cell === null ? undefined : formatCell(cell, type, formats[index]);
                const isLong = type === "text" && (text?.length ?? 0) > 40;
                const isCut = oneLine && (isLong || text?.includes("\n"));
                const shown = isCut ? (
                  <div className="max-w-72 truncate" title={text?.slice(0, 1000)}>
                    {text}
                  </div>
                ) : (
                  text
                );
                return (
                  <td
                    key={index}
                    className={clsx(
                      "border-t px-3 py-1.5 align-top",
                      isNumeric(type) && "text-right",
                      crowded[index] && "pl-8",
                      isLong && !isCut ? "min-w-72 whitespace-pre-wrap wrap-anywhere" : "whitespace-pre",
                    )}
                  >
                    {maskedCells.has(`${rowIndex},${index}`) ? hiddenCell : (shown ?? missingCell)}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length === 0 && <p className="px-3 py-6 text-center text-[13px] text-muted">No rows</p>}
    </div>
  );
}
