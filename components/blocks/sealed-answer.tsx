import { useMutation } from "@tanstack/react-query";
import { Clock, KeyRound, Lock } from "lucide-react";
import type { ReactNode } from "react";
import type { SealedBlock } from "@/lib/blocks/block-view";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { BlockFrame } from "./block-frame";
import { BlockSources } from "./block-sources";
import { listWords } from "./list-words";

export function explainSeal({ access, sources }: Pick<SealedBlock, "access" | "sources">): string {
  const lacking = sources.filter(({ fields }) => fields.length === 0 || fields.some(({ missing }) => missing));
  const owners = listWords(lacking.map(({ owner }) => owner));
  const locked = sources.flatMap(({ fields }) => fields.filter((field) => field.locked && field.missing));
  switch (access) {
    case "requestable":
      return "You are not cleared for all that it draws on.";
    case "requested":
      return `You asked ${owners}. It opens here once that is approved.`;
    case "denied":
      return "Your request was denied. You can ask again.";
    case "expired":
      return "Your request expired before it was decided. You can ask again.";
    case "locked":
      return `${listWords(locked.map(({ name }) => name))} ${locked.length > 1 ? "are" : "is"} locked, so access cannot be requested.`;
    case "deleted":
      return "A dataset behind it was deleted, so nobody can open it.";
    case "removed":
      return "A field behind it was removed from its dataset, so access cannot be requested.";
    case "private":
      return "It draws on something that is in the trash or not shared with you, which no request can reach.";
  }
}

export function SealedAnswer({ block, actions }: { block: SealedBlock; actions: ReactNode }): ReactNode {
  const request = useMutation(useTRPC().requests.forBlock.mutationOptions());
  const Icon = block.access === "requested" ? Clock : Lock;
  return (
    <BlockFrame block={block} actions={actions}>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-3">
        <div className="flex min-w-0 grow basis-64 gap-2">
          <Icon className="mx-1 mt-0.5 text-muted" />
          <div className="min-w-0">
            <p className="mb-1">
              <span className="font-medium">This answer is sealed.</span> {explainSeal(block)}
            </p>
            <BlockSources sources={block.sources} />
          </div>
        </div>
        {["requestable", "denied", "expired"].includes(block.access) && (
          <Button icon={KeyRound} pending={request.isPending} onClick={() => request.mutate({ blockId: block.id })}>
            Request access
          </Button>
        )}
      </div>
    </BlockFrame>
  );
}
