import { Clock, LoaderCircle } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import type { OpenBlock } from "@/lib/blocks/block-view";
import { useWorkspace } from "../workspace/workspace-context";
import { Callout } from "../ui/callout";
import { HeldCall } from "./held-call";
import { listWords } from "./list-words";

const DraftForm = dynamic(async () => (await import("../requests/draft-form")).DraftForm, { ssr: false });

function Waiting({ block: { waiting, byline } }: { block: OpenBlock }): ReactNode {
  const { me } = useWorkspace();
  if (!waiting) return <Callout icon={Clock}>Waiting for a request to be decided.</Callout>;
  const { requestId, status, owner, dataset, fields } = waiting;
  const needed = fields.length > 0 ? `${listWords(fields)} in ${dataset}` : dataset;
  if (status === "pending") {
    return (
      <Callout tone="accent" icon={Clock} title={`Waiting for ${owner}`}>
        This needs access to {needed}. The answer follows here once the request is approved.
      </Callout>
    );
  }
  const isAsker = me.id === byline.personId;
  return (
    <>
      <Callout
        tone="accent"
        icon={Clock}
        title={`Waiting for ${isAsker ? "you" : byline.personName} to state a request`}
      >
        This needs access to {needed}. {owner} is not cleared for what the agent has read, so cannot be sent its words.
      </Callout>
      {isAsker && <DraftForm requestId={requestId} />}
    </>
  );
}

/** Says where a run stands, unless it has simply succeeded. */
export function RunState({ block }: { block: OpenBlock }): ReactNode {
  const { status, error, steps, isInLine } = block.content;
  switch (status) {
    case "succeeded":
      return null;
    case "queued":
    case "running":
      return (
        <p role="status" className="flex items-center gap-2 text-[13px] text-muted">
          <LoaderCircle className="animate-spin" />
          {isInLine ? "Waiting for other runs to end…" : status === "queued" ? "Starting…" : "Working…"}
        </p>
      );
    case "waiting":
      return block.held ? (
        <HeldCall key={block.held.id} held={block.held} summary={steps.at(-1)?.summary} />
      ) : (
        <Waiting block={block} />
      );
    case "cancelled":
      return <p className="text-[13px] text-muted">{error ?? "This run was cancelled."}</p>;
    case "failed":
    case "timed_out":
      return (
        <Callout tone="warning" title={status === "failed" ? "This run failed" : "This run took too long"}>
          {error}
        </Callout>
      );
  }
}
