import { Clock, Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { SealedLiveBlock } from "@/lib/live-blocks/live-view";
import { BlockSources } from "../blocks/block-sources";
import { explainSeal } from "../blocks/sealed-answer";
import { LiveFrame } from "./live-frame";
import { RequestButton } from "./request-button";

export function SealedLive({ block, actions }: { block: SealedLiveBlock; actions: ReactNode }): ReactNode {
  const Icon = block.access === "requested" ? Clock : Lock;
  return (
    <LiveFrame sealed title={`Sealed live block, pinned by ${block.pinnedBy}`} actions={actions}>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-3">
        <div className="flex min-w-0 grow basis-64 gap-2">
          <Icon className="mt-0.5 text-muted" />
          <div className="min-w-0">
            <p className="mb-1">An agent wrote its query from what it had read. {explainSeal(block)}</p>
            <BlockSources sources={block.sources} />
          </div>
        </div>
        {["requestable", "denied", "expired"].includes(block.access) && (
          <RequestButton liveBlockId={block.id}>Request access</RequestButton>
        )}
      </div>
    </LiveFrame>
  );
}
