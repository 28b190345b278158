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
  /** Replaces the plain name in a column's head, for a sort button or a lock. */
  renderHeader?: (column: Column, index: number) => ReactNode;
  /** Give a `max-h-*` to scroll the rows under a fixed head. */
  className?: string;
}

const hidden = (
  <span
    className="inline-flex items-center gap-1 text-xs text-muted"
    title="Outside the rows that you may read for this field"
  >
    <EyeOff className="size-3" />
    Hidden
  </span>
);

const missing = (
  <span role="img" aria-label="No value" className="text-muted">
    –
  </span>
);

export function DataTable({ label, columns, rows, masked = [], renderHeader, className }: Props): ReactNode {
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
                )}
              >
                {renderHeader?.(column, index) ?? column.name}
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
                const wraps = type === "text" && (text?.length ?? 0) > 40;
                return (
                  <td
                    key={index}
                    className={clsx(
                      "border-t px-3 py-1.5 align-top",
                      isNumeric(type) && "text-right",
                      wraps ? "min-w-72 whitespace-pre-wrap wrap-anywhere" : "whitespace-pre",
                    )}
                  >
                    {maskedCells.has(`${rowIndex},${index}`) ? hidden : (text ?? missing)}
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
