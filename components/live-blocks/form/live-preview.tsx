import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import type { Inputs } from "@/server/api/router";
import { CELLS_KEY } from "../../api/query-client";
import { useTRPCClient } from "../../api/trpc";
import { Callout } from "../../ui/callout";
import { Skeleton } from "../../ui/skeleton";
import { useSettled } from "../../ui/use-settled";
import { GapNotice } from "../gap-notice";
import { LiveResult } from "../live-result";
import { useUnexpired } from "../use-unexpired";

const PAUSE_MS = 250;

/** What the author would see of the block, under their own grants. */
export function LivePreview({ draft }: { draft: Inputs["liveBlocks"]["preview"] }): ReactNode {
  const client = useTRPCClient();
  const input = useSettled(draft, PAUSE_MS);
  const { data, error, refetch } = useQuery({
    queryKey: [CELLS_KEY, "live", input],
    queryFn: () => client.liveBlocks.preview.query(input),
    gcTime: 0,
    retry: false,
  });
  const shown = useUnexpired(data);
  useEffect(() => {
    if (data && !shown) void refetch();
  }, [data, shown, refetch]);
  if (error) return <Callout tone="warning">{error.message}</Callout>;
  if (!shown) return <Skeleton />;
  return (
    <>
      {shown.result && <LiveResult label="the preview" layout={shown.layout} result={shown.result} />}
      <GapNotice gaps={shown.gaps} />
    </>
  );
}
