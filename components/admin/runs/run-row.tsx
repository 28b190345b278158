import { useMutation } from "@tanstack/react-query";
import { Lock } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { describeCost } from "@/lib/usage/money";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../../api/trpc";
import { StatusBadge } from "../../runs/status-badge";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { RelativeTime } from "../../ui/relative-time";
import { useWorkspace } from "../../workspace/workspace-context";

type Run = Outputs["allRuns"]["list"]["runs"][number];

export function RunRow({ run, onCancelled }: { run: Run; onCancelled: () => unknown }): ReactNode {
  const { href } = useWorkspace();
  const { runId, agent, person, status, startedAt, endedAt, room, content } = run;
  const cancel = useMutation(useTRPC().allRuns.cancel.mutationOptions({ onSuccess: onCancelled }));
  const tokens = content ? content.tokens.input + content.tokens.output : 0;
  return (
    <li className="flex flex-wrap items-center gap-x-3 gap-y-2 px-4 py-3">
      <div className="min-w-0 grow basis-56">
        <Link href={href(`runs/${runId}`)} prefetch={false} className="block truncate font-medium hover:underline">
          {content ? (
            <bdi>{content.question}</bdi>
          ) : (
            <span className="inline-flex items-center gap-1.5 text-muted">
              <Lock className="size-3.5" />
              Sealed run
            </span>
          )}
        </Link>
        <div className="text-[13px] text-muted wrap-anywhere">
          @{agent} for <bdi>{person.name}</bdi> in{" "}
          {room ? <bdi>{room.title || "Untitled"}</bdi> : "a room that you cannot open"} ·{" "}
          <RelativeTime value={startedAt} />
          {content && tokens > 0 && ` · ${tokens.toLocaleString("en")} tokens · ${describeCost(content)}`}
        </div>
      </div>
      {endedAt === null && (
        <ConfirmDialog
          trigger={<Button size="sm">Cancel run</Button>}
          title={`Cancel @${agent}’s run for ${person.name}?`}
          description="It stops at once and cannot be resumed. Its readers will see that you cancelled it."
          confirmLabel="Stop the run"
          closeLabel="Let it run"
          onConfirm={() => cancel.mutateAsync({ runId })}
        />
      )}
      <StatusBadge status={status} />
    </li>
  );
}
