import { useMutation } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";

/** Asks in one click for whatever the reader lacks of a block. The server works out what that is. */
export function RequestButton({ liveBlockId, children }: { liveBlockId: string; children: ReactNode }): ReactNode {
  const request = useMutation(useTRPC().liveBlocks.request.mutationOptions());
  return (
    <Button
      size="sm"
      icon={KeyRound}
      className="print:hidden"
      pending={request.isPending}
      onClick={() => request.mutate({ liveBlockId })}
    >
      {children}
    </Button>
  );
}
