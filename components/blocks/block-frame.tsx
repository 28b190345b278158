import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { BlockView } from "@/lib/blocks/block-view";
import { AgentAvatar } from "../ui/avatar";
import { describeProvider } from "./describe-provider";

/** The card and byline of a block, open or sealed. */
export function BlockFrame({
  block,
  actions,
  children,
}: {
  block: BlockView;
  actions: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { agent, personName, provider } = block.byline;
  return (
    <div
      role="group"
      aria-label={`${block.state === "open" ? "Answer" : "Sealed answer"} by ${agent} for ${personName}`}
      data-block-state={block.state}
      className={clsx(
        "flex flex-col gap-3 rounded-lg border px-4 py-3",
        block.state === "open" ? "bg-surface" : "bg-subtle",
      )}
    >
      <div className="flex items-start gap-2">
        <AgentAvatar />
        <p className="min-w-0 grow pt-0.5 text-[13px] text-muted">
          <span className="font-medium text-ink">{agent}</span> for {personName} · {describeProvider(provider)}
        </p>
        <div className="-mr-1.5 flex items-center gap-1">{actions}</div>
      </div>
      {children}
    </div>
  );
}
