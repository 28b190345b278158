import { type ReactNode, useMemo, useState } from "react";
import type { BlockContent } from "@/lib/blocks/block-content";
import { DataTable } from "../ui/data-table";
import { roundForReading } from "./round-for-reading";

export function AnswerTable({
  table,
  label = "The answer's table",
}: {
  label?: string;
  table: NonNullable<BlockContent["table"]>;
}): ReactNode {
  const { columns, rows, masked, hasMore } = table;
  const rounded = useMemo(() => roundForReading(columns, rows), [columns, rows]);
  const [exact, setExact] = useState(false);
  return (
    <div className="flex flex-col gap-1.5">
      <DataTable
        label={label}
        className="max-h-96"
        columns={columns}
        rows={exact ? rows : (rounded ?? rows)}
        masked={masked}
      />
      {(hasMore || rounded) && (
        <p className="text-right text-xs text-muted">
          {hasMore && `These are the first ${rows.length} rows. There are more. `}
          {rounded && (
            <button type="button" className="link" onClick={() => setExact(!exact)}>
              {exact ? "Round the figures" : "Rounded. Show all digits"}
            </button>
          )}
        </p>
      )}
    </div>
  );
}
