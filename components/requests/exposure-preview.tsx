import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Eye, LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";
import { describeExposure, describeNovelty } from "@/lib/data/request-preview";
import type { Scope } from "@/lib/data/scope";
import { useTRPC } from "../api/trpc";
import { Callout } from "../ui/callout";
import { DataTable } from "../ui/data-table";
import { useSettled } from "../ui/use-settled";
import type { AccessRequest } from "./access-request";

const TYPING_PAUSE_MS = 300;

/** The cells that approving this slice would open. An earlier slice's stay in place while it loads, marked as not current. */
export function ExposurePreview({
  request: { id: requestId, asker },
  slice,
}: {
  request: AccessRequest;
  slice: { fieldIds: string[]; scope: Scope };
}): ReactNode {
  const settled = useSettled(slice, TYPING_PAUSE_MS);
  const { data, error, isPlaceholderData } = useQuery(
    useTRPC().requests.preview.queryOptions(
      { requestId, slice: settled },
      { placeholderData: keepPreviousData, gcTime: 0 },
    ),
  );
  if (error) {
    return (
      <Callout tone="warning" title="There is no preview">
        {error.message}
      </Callout>
    );
  }
  const isCurrent = data !== undefined && settled === slice && !isPlaceholderData;
  return (
    <div
      role="group"
      aria-label="What this exposes"
      aria-busy={!isCurrent}
      className="flex min-w-0 flex-col gap-2 text-[13px]"
    >
      <p aria-live="polite" className="flex items-center gap-2 font-medium">
        {isCurrent ? <Eye className="text-accent" /> : <LoaderCircle className="animate-spin text-muted" />}
        {isCurrent ? `Approving exposes ${describeExposure(data)}` : "Reading what this exposes…"}
      </p>
      {data && data.rows.length > 0 && (
        <DataTable label="The first rows exposed" columns={data.columns} rows={data.rows} oneLine />
      )}
      {data && (
        <p className="text-muted wrap-anywhere">
          {data.rows.length > 0 && data.rows.length < data.rowCount && `These are the first ${data.rows.length}. `}
          {describeNovelty(data, asker.name).join(" ")} Rows that come into the scope later are exposed too.
        </p>
      )}
    </div>
  );
}
