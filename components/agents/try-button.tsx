import { useMutation } from "@tanstack/react-query";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";

const TrialPanel = dynamic(async () => (await import("./trial-panel")).TrialPanel, { ssr: false });

export function TryButton({ agent }: { agent: string }): ReactNode {
  const open = useMutation(useTRPC().agents.openScratch.mutationOptions());
  return (
    <>
      <Button
        size="sm"
        className="self-start"
        aria-label={`Try @${agent}`}
        pending={open.isPending}
        onClick={() => open.mutate()}
      >
        Try
      </Button>
      {open.data && <TrialPanel agent={agent} roomId={open.data.roomId} onClose={() => open.reset()} />}
    </>
  );
}
