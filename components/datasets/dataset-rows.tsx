import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight, EyeOff, Lock } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Aggregate } from "@/lib/data/query";
import type { Column } from "@/lib/data/values";
import { useTRPC } from "../api/trpc";
import { DataTable } from "../ui/data-table";
import { EmptyState } from "../ui/empty-state";
import { IconButton } from "../ui/icon-button";
import { Loaded } from "../ui/loaded";
import { AccessNotices } from "./access-notices";
import { counted, type Dataset, isReadable } from "./dataset";

const PAGE_ROWS = 50;

interface Sort {
  field: string;
  desc: boolean;
}

function SortButton({
  name,
  locked,
  sort,
  onSort,
}: {
  name: string;
  locked: boolean;
  sort: Sort | undefined;
  onSort: (sort: Sort | undefined) => void;
}): ReactNode {
  const own = sort?.field === name ? sort : undefined;
  const Arrow = own?.desc ? ArrowDown : ArrowUp;
  return (
    <button
      type="button"
      title={`Sort by ${name}`}
      className="inline-flex items-center gap-1 rounded-sm hover:text-ink"
      onClick={() => onSort(own?.desc ? undefined : { field: name, desc: own !== undefined })}
    >
      {locked && <Lock role="img" aria-label="Locked" className="size-3 text-warning" />}
      {name}
      {own && <Arrow role="img" aria-label={own.desc ? "descending" : "ascending"} className="size-3.5 text-accent" />}
    </button>
  );
}

/** The rows and fields that this person may read, a page at a time. */
export function DatasetRows({ dataset }: { dataset: Dataset }): ReactNode {
  const trpc = useTRPC();
  const [view, setView] = useState<{ offset: number; sort?: Sort }>({ offset: 0 });
  const readable = dataset.fields.filter(isReadable);
  const sorted = readable.find(({ name }) => name === view.sort?.field);
  const { offset } = view;
  const sort = sorted && view.sort;
  const from = dataset.name;

  // Cells are dropped as soon as they leave the screen, so that a revocation leaves none to come back to.
  const page = useQuery(
    trpc.datasets.query.queryOptions(
      { from, orderBy: sort && [sort], limit: PAGE_ROWS, offset },
      { enabled: readable.length > 0, gcTime: 0, placeholderData: keepPreviousData },
    ),
  );
  // Sorting on a field keeps only the rows where it is readable, and so does counting it.
  const narrowing: Aggregate[] = sorted?.access === "some_rows" ? [{ fn: "count", field: sorted.name }] : [];
  const { data: count } = useQuery(
    trpc.datasets.query.queryOptions(
      { from, select: [{ fn: "count" }, ...narrowing] },
      { enabled: dataset.hasGrant, gcTime: 0 },
    ),
  );
  const total = dataset.hasGrant && count ? counted(Number(count.rows[0]?.[0]), "row") : undefined;

  const header = ({ name }: Column): ReactNode => (
    <SortButton
      name={name}
      locked={readable.some((field) => field.name === name && field.locked)}
      sort={sort}
      onSort={(next) => setView({ offset: 0, sort: next })}
    />
  );
  return (
    <div className="flex flex-col gap-4">
      <AccessNotices dataset={dataset} rowsLimited={dataset.hasGrant && count?.rowsLimited === true} />
      {readable.length === 0 ? (
        <EmptyState icon={EyeOff} title="No field is open to you">
          {total
            ? `Your grant lets you count ${total}, and no more.`
            : `${dataset.owner.name} decides who reads this dataset.`}
        </EmptyState>
      ) : (
        <Loaded query={page}>
          {({ columns, rows, masked, hasMore }) => (
            <>
              <DataTable
                label={`Rows of ${dataset.name}`}
                className={page.isPlaceholderData ? "max-h-[65vh] opacity-60" : "max-h-[65vh]"}
                {...{ columns, rows, masked }}
                renderHeader={header}
              />
              <div className="-mt-2 flex items-center justify-end gap-1 text-[13px] text-muted">
                <span role="status" className="mr-2 tabular-nums">
                  {rows.length > 0 && (offset > 0 || hasMore) && total
                    ? `${(offset + 1).toLocaleString("en")}–${(offset + rows.length).toLocaleString("en")} of ${total}`
                    : total}
                </span>
                <IconButton
                  icon={ChevronLeft}
                  label="Previous page"
                  disabled={offset === 0}
                  onClick={() => setView({ sort, offset: rows.length === 0 ? 0 : offset - PAGE_ROWS })}
                />
                <IconButton
                  icon={ChevronRight}
                  label="Next page"
                  disabled={!hasMore}
                  onClick={() => page.isPlaceholderData || setView({ sort, offset: offset + PAGE_ROWS })}
                />
              </div>
            </>
          )}
        </Loaded>
      )}
    </div>
  );
}
