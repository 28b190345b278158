import { EyeOff, Funnel } from "lucide-react";
import type { ReactNode } from "react";
import { describeGap } from "@/lib/live-blocks/describe-gap";
import type { Gap, OpenLiveBlock } from "@/lib/live-blocks/live-view";
import { listWords } from "../blocks/list-words";
import { Callout } from "../ui/callout";
import { RequestButton } from "./request-button";

function describeRequest(request: OpenLiveBlock["request"] | undefined, gaps: Gap[]): string | undefined {
  if (request === "requested") return `You asked ${listWords(gaps.map(({ owner }) => owner))} for it.`;
  if (request === "denied") return "Your request was denied.";
  return request === "expired" ? "Your request expired before it was decided." : undefined;
}

/** The host's word on what it keeps from this reader. A preview has no `block`, and so nothing to ask for yet. */
export function GapNotice({ gaps, block }: { gaps: Gap[]; block?: OpenLiveBlock }): ReactNode {
  if (gaps.length === 0) return null;
  const action = block?.request && block.request !== "requested" && (
    <RequestButton liveBlockId={block.id}>{block.runs ? "Request the rest" : "Request access"}</RequestButton>
  );
  return (
    <Callout icon={gaps.every(({ rowsLimited }) => rowsLimited) ? Funnel : EyeOff} action={action}>
      {[...new Set(gaps.map(describeGap))].join(" ")} <span role="status">{describeRequest(block?.request, gaps)}</span>
    </Callout>
  );
}
