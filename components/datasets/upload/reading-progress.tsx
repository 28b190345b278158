import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../../api/trpc";
import { Progress } from "../../ui/progress";

const POLL_MS = 500;

/** How far the server is through an upload. */
export function ReadingProgress({ uploadId, label }: { uploadId: string; label: string }): ReactNode {
  const { data } = useQuery(
    useTRPC().datasets.uploadProgress.queryOptions({ uploadId }, { refetchInterval: POLL_MS, gcTime: 0 }),
  );
  return <Progress label={label} done={data || undefined} />;
}
