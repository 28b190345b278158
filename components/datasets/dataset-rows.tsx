import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { EyeOff } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { countQuery, type RowView, type Sort } from "@/lib/data/row-view";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { AccessNotices } from "./access-notices";
import { counted, type Dataset, type Grant, isReadable } from "./dataset";
import { ExportButton } from "./grid/export-button";
import { FilterBar } from "./grid/filter-bar";
import { Grid } from "./grid/grid";
import type { RowFilter } from "./grid/row-filter";
import { useLiveGrants } from "./use-live-grants";

/** With `viewAs`, the dataset and the grants are as that member has them. */
export function ReadableRows({
  dataset,
  grants,
  viewAs,
}: {
  dataset: Dataset;
  grants: Grant[];
  viewAs?: string;
}): ReactNode {
  const [chosenSort, setSort] = useState<Sort>();
  const [chosenFilters, setFilters] = useState<RowFilter[]>([]);
  const fields = useMemo(() => dataset.fields.filter(isReadable), [dataset.fields]);
  // A sort or a filter ends with the grant of its field.
  const isOpen = ({ field }: { field: string }): boolean => fields.some(({ name }) => name === field);
  const filters = chosenFilters.filter(isOpen);
  const sort = chosenSort && isOpen(chosenSort) ? chosenSort : undefined;
  const view: RowView = { from: dataset.name, where: filters.flatMap(({ where }) => where), sort, viewAs };

  const sortNarrows = fields.some(({ name, access }) => name === sort?.field && access === "some_rows");
  const count = useQuery(
    useTRPC().datasets.query.queryOptions(countQuery(sortNarrows ? view : { ...view, sort: undefined }), {
      enabled: dataset.hasGrant,
      gcTime: 0,
      placeholderData: keepPreviousData,
    }),
  );
  const total = dataset.hasGrant && count.data ? Number(count.data.rows[0]?.[0]) : undefined;

  if (fields.length === 0) {
    return (
      <EmptyState icon={EyeOff} title="No field is open to you">
        {total === undefined
          ? `${dataset.owner.name} decides who reads this dataset.`
          : `Your grant lets you count ${counted(total, "row")}, and no more.`}
      </EmptyState>
    );
  }
  return (
    <>
      <div className="flex items-start gap-2">
        <FilterBar fields={fields} filters={filters} onChange={setFilters} />
        {!viewAs && <ExportButton view={view} />}
      </div>
      <Loaded query={count}>
        {() => (
          <Grid
            view={view}
            fields={fields}
            total={total ?? 0}
            grantIds={grants.map(({ id }) => id)}
            isLive={dataset.isLive}
            onSort={setSort}
          />
        )}
      </Loaded>
    </>
  );
}

/** The rows and fields that this person may read. */
export function DatasetRows({ dataset }: { dataset: Dataset }): ReactNode {
  const { me } = useWorkspace();
  return (
    <Loaded query={useLiveGrants(dataset.id, me.id)}>
      {(grants) => (
        <div className="flex flex-col gap-3">
          <AccessNotices dataset={dataset} grants={grants} />
          <ReadableRows dataset={dataset} grants={grants} />
        </div>
      )}
    </Loaded>
  );
}
