"use client";

import { keepPreviousData, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Pause, Play, ScrollText, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { useWorkspace } from "../workspace/workspace-context";
import { EntryRow } from "./entry-row";
import { JournalFilters } from "./journal-filters";
import { useJournalFilter } from "./use-journal-filter";

/** The tail asks, instead of being told, so that writing an entry costs nothing for the sake of a viewer. */
const TAIL_MS = 1000;

function describeTail(behind: number | undefined, isLost: boolean): string {
  if (isLost) return "Not connected: new entries are not shown";
  if (behind === undefined) return "Live";
  return behind > 0 ? `Paused: the journal has ${behind} newer ${behind === 1 ? "entry" : "entries"}` : "Paused";
}

export function JournalEntries(): ReactNode {
  const [trpc, client] = [useTRPC(), useTRPCClient()];
  const { href } = useWorkspace();
  const [filter, setFilter] = useJournalFilter();
  const count = useQuery(trpc.journal.count.queryOptions(undefined, { refetchInterval: TAIL_MS, gcTime: 0 }));
  const [pausedAt, setPausedAt] = useState<number>();
  const newest = pausedAt ?? count.data;
  const pages = useInfiniteQuery({
    // Under "rooms", so that a title goes when this admin can no longer open its room.
    queryKey: [["rooms", "journal"], filter, newest],
    queryFn: ({ pageParam: before, signal }) => client.journal.list.query({ ...filter, before }, { signal }),
    initialPageParam: (newest ?? 0) + 1,
    getNextPageParam: ({ next }) => next,
    enabled: newest !== undefined,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const showOlder = (): void => {
    setPausedAt(newest);
    void pages.fetchNextPage();
  };
  const runs = { href: (run: string) => href(`runs/${run}`), onOnly: (run: string) => setFilter({ run }) };
  const isPaused = pausedAt !== undefined;
  const isFiltered = Object.keys(filter).length > 0;
  return (
    <div className="flex flex-col gap-4">
      <JournalFilters filter={filter} onChange={setFilter} />
      <div className="flex flex-wrap items-center gap-2">
        <Button size="sm" icon={isPaused ? Play : Pause} onClick={() => setPausedAt(isPaused ? undefined : newest)}>
          {isPaused ? "Resume" : "Pause"}
        </Button>
        <p className="flex grow items-center gap-1.5 text-[13px] text-muted">
          {!isPaused && !count.isError && <span className="size-2 rounded-full bg-success" />}
          {describeTail(isPaused ? (count.data ?? 0) - pausedAt : undefined, count.isError)}
        </p>
        {filter.run && (
          <Button size="sm" icon={X} onClick={() => setFilter({ ...filter, run: "" })}>
            Only one run
          </Button>
        )}
        {isFiltered && (
          <Button size="sm" variant="ghost" onClick={() => setFilter({})}>
            Clear filters
          </Button>
        )}
      </div>
      <Loaded query={newest === undefined ? { ...count, data: undefined } : pages}>
        {({ pages: loaded }) => {
          const entries = loaded.flatMap((page) => page.entries);
          return entries.length === 0 ? (
            <div className="card">
              <EmptyState icon={ScrollText} title="No entry matches">
                Widen the filters, or leave this page open: new entries appear as they are written.
              </EmptyState>
            </div>
          ) : (
            <List>
              {entries.map((entry) => (
                <EntryRow key={entry.seq} entry={entry} runs={runs} />
              ))}
            </List>
          );
        }}
      </Loaded>
      {(pages.hasNextPage || (pages.isPlaceholderData && pages.data.pages.at(-1)?.next)) && (
        <Button className="self-center" pending={pages.isFetchingNextPage} onClick={showOlder}>
          Show older entries
        </Button>
      )}
    </div>
  );
}
