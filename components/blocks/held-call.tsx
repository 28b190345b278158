import { Clock } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { describeHeld } from "@/lib/blocks/describe-held";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { RelativeTime } from "../ui/relative-time";
import { useWorkspace } from "../workspace/workspace-context";

const ApprovalDialog = dynamic(async () => (await import("../approvals/approval-dialog")).ApprovalDialog, {
  ssr: false,
});

/** What a run that the gate holds is waiting for. `summary` is the call in words. */
export function HeldCall({
  held,
  summary,
}: {
  held: NonNullable<OpenBlock["held"]>;
  summary: string | undefined;
}): ReactNode {
  const { me } = useWorkspace();
  const [reviewing, setReviewing] = useState(false);
  const action = held.awaited.flat().some(({ id }) => id === me.id) && (
    <Button size="sm" variant="primary" onClick={() => setReviewing(true)}>
      Review
    </Button>
  );
  return (
    <>
      <Callout tone="accent" icon={Clock} title={describeHeld(held, me.id)} action={action}>
        <p>{summary}</p>
        <p>
          {held.reasons.join(" ")} It times out <RelativeTime value={held.expiresAt} isDeadline />, and is then denied.
        </p>
      </Callout>
      {reviewing && <ApprovalDialog approvalId={held.id} onClose={() => setReviewing(false)} />}
    </>
  );
}
