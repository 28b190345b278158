import { clsx } from "clsx";
import { ArrowDown, ArrowUp, Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { Sort } from "@/lib/data/row-view";
import { isNumeric } from "@/lib/data/values";
import type { DatasetField } from "../dataset";

/** Ascending, then descending, then the file's order again. */
export function nextSort(field: string, sort: Sort | undefined): Sort | undefined {
  if (sort?.field !== field) return { field, desc: false };
  return sort.desc ? undefined : { field, desc: true };
}

export function FieldHeading({
  field: { name, type, locked },
  sort,
  onSort,
}: {
  field: DatasetField;
  sort: Sort | undefined;
  onSort: (sort: Sort | undefined) => void;
}): ReactNode {
  const own = sort?.field === name ? sort : undefined;
  const Arrow = own?.desc ? ArrowDown : ArrowUp;
  return (
    <button
      type="button"
      tabIndex={-1}
      title={`Sort by ${name}`}
      className={clsx("flex size-full items-center gap-1 px-4 hover:text-ink", isNumeric(type) && "justify-end")}
      onClick={() => onSort(nextSort(name, sort))}
    >
      {locked && <Lock role="img" aria-label="Locked" className="size-3 text-warning" />}
      <span className="truncate">{name}</span>
      {own && <Arrow role="img" aria-label={own.desc ? "descending" : "ascending"} className="size-3.5 text-accent" />}
    </button>
  );
}
