import { Lock } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { WaitProgress } from "../calls/wait-progress";
import { AgentAvatar } from "../ui/avatar";
import { Badge } from "../ui/badge";
import { Callout } from "../ui/callout";
import { RelativeTime } from "../ui/relative-time";
import type { Tone } from "../ui/tone";
import { useWorkspace } from "../workspace/workspace-context";
import type { Approval } from "./approval";
import { ApprovalContext } from "./approval-context";
import { ApprovalDecision } from "./approval-decision";

const STATUSES: Partial<Record<Approval["status"], [Tone, string]>> = {
  open: ["accent", "Waiting"],
  approved: ["success", "Approved"],
  declined: ["danger", "Declined"],
  expired: ["neutral", "Timed out"],
};

/** The inside of a card, for a list or a dialog to frame. */
export function ApprovalCard({ approval }: { approval: Approval }): ReactNode {
  const { status, agent, asker, tool, createdAt, content, needsMe } = approval;
  const { me, href } = useWorkspace();
  const [tone, word] = STATUSES[status] ?? ["neutral", "Withdrawn"];
  return (
    <div data-approval-id={approval.id} className="flex flex-col gap-3">
      <div className="flex items-start gap-3">
        <AgentAvatar size="lg" />
        <div className="min-w-0 grow">
          <p className="wrap-anywhere">
            <span className="font-medium">@{agent}</span>, for {asker.id === me.id ? "you" : asker.name}
            {content && (
              <>
                , in{" "}
                <Link href={href(`rooms/${content.room.id}`)} className="link">
                  {content.room.title}
                </Link>
              </>
            )}
          </p>
          <p className="text-[13px] text-muted">
            <RelativeTime value={createdAt} />
            {content?.runId && (
              <>
                {" · "}
                <Link href={href(`runs/${content.runId}`)} prefetch={false} className="link">
                  Open run
                </Link>
              </>
            )}
          </p>
        </div>
        <Badge tone={tone}>{word}</Badge>
      </div>
      {content ? (
        <>
          <p className="font-medium wrap-anywhere">{content.summary}</p>
          {content.call && <ApprovalContext tool={tool} reasons={content.wait.reasons} call={content.call} />}
          <WaitProgress wait={content.wait} />
        </>
      ) : (
        <Callout icon={Lock}>
          You are no longer cleared for what this run has read, so its call to {tool} is sealed
          {status === "open" && ", and you cannot decide it"}.
        </Callout>
      )}
      {needsMe && <ApprovalDecision approval={approval} />}
    </div>
  );
}
