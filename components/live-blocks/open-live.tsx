import { useQuery } from "@tanstack/react-query";
import { Lock, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import type { OpenLiveBlock } from "@/lib/live-blocks/live-view";
import { useTRPCClient } from "../api/trpc";
import { BlockSources } from "../blocks/block-sources";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { IconButton } from "../ui/icon-button";
import { Skeleton } from "../ui/skeleton";
import { GapNotice } from "./gap-notice";
import { LiveFrame } from "./live-frame";
import { LiveResult } from "./live-result";

const OUTSIDE_EVERY_MS = 60_000;
const time = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });

export function OpenLive({ block, actions }: { block: OpenLiveBlock; actions: ReactNode }): ReactNode {
  const { id: liveBlockId, title, words, layout, runs, accessKey, dataKey, readsOutside, sources } = block;
  const client = useTRPCClient();
  const query = useQuery({
    queryKey: ["live", liveBlockId, accessKey, dataKey],
    // An outside database can be slow, and must not hold up the calls that would share its batch.
    queryFn: () => client.liveBlocks.run.query({ liveBlockId }, { context: { alone: readsOutside } }),
    enabled: runs,
    gcTime: 0,
    refetchInterval: readsOutside && OUTSIDE_EVERY_MS,
    // The old result may stand while new data is read, and never once access has changed.
    placeholderData: (result, earlier) => (earlier?.queryKey[2] === accessKey ? result : undefined),
  });
  const { data: result, error, isFetching, dataUpdatedAt } = query;
  const refresh = (): void => void query.refetch({ cancelRefetch: false });
  const refreshButton = readsOutside && runs && (
    <IconButton
      icon={RefreshCw}
      size="sm"
      label="Refresh"
      className={isFetching ? "*:animate-spin" : ""}
      onClick={refresh}
    />
  );
  const retryButton = (
    <Button size="sm" pending={isFetching} onClick={refresh}>
      Try again
    </Button>
  );
  return (
    <LiveFrame
      title={title || words}
      actions={
        <>
          {refreshButton}
          {actions}
        </>
      }
    >
      {runs && error && (
        <Callout tone="warning" action={retryButton}>
          {error.message}
        </Callout>
      )}
      {runs && !error && result && <LiveResult label={title || words} layout={layout} result={result} />}
      {runs && !error && !result && <Skeleton className={"x" in layout ? "h-64" : ""} />}
      <GapNotice gaps={block.gaps} block={block} />
      {block.isPrivate && (
        <Callout icon={Lock}>
          Its query came from a private thread or another room, and is sealed to those outside.
        </Callout>
      )}
      <details className="text-[13px] leading-6 text-muted">
        <summary className="w-fit rounded-sm">
          Live, under your own grants{readsOutside && dataUpdatedAt > 0 && ` · read at ${time.format(dataUpdatedAt)}`}
        </summary>
        <p className="wrap-anywhere">
          {words}. Pinned by {block.pinnedBy}.
        </p>
        {sources.length > 0 && <p>An agent wrote it from what it had read, so it is sealed to those who lack that.</p>}
        <BlockSources sources={sources} />
      </details>
    </LiveFrame>
  );
}
