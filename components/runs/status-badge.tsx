import type { ReactNode } from "react";
import type { RunStatus } from "@/lib/blocks/block-content";
import { Badge } from "../ui/badge";
import type { Tone } from "../ui/tone";

export const STATUSES: Record<RunStatus, [Tone, string]> = {
  queued: ["accent", "Queued"],
  running: ["accent", "Running"],
  waiting: ["accent", "Waiting"],
  succeeded: ["success", "Succeeded"],
  failed: ["danger", "Failed"],
  timed_out: ["danger", "Timed out"],
  cancelled: ["neutral", "Cancelled"],
};

/** Null for a sealed run that has not ended. */
export function StatusBadge({ status }: { status: RunStatus | null }): ReactNode {
  const [tone, word]: [Tone, string] = status ? STATUSES[status] : ["accent", "Not ended"];
  return <Badge tone={tone}>{word}</Badge>;
}
