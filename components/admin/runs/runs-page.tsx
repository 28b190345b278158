"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Activity } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { RunFilter } from "@/lib/usage/run-filter";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { EmptyState } from "../../ui/empty-state";
import { List } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { type Filter, RunFilters } from "./run-filters";
import { RunRow } from "./run-row";

/** It asks, instead of being told, since the moments at which a sealed run changes are for its readers alone. */
const REFRESH_MS = 2000;
const STAGES: Filter["status"][] = ["queued", "running", "waiting"];

export function RunsPage(): ReactNode {
  const [filter, setFilter] = useState<Filter>({});
  const [cursors, setCursors] = useState<RunFilter["before"][]>([]);
  const page = useQuery(
    useTRPC().allRuns.list.queryOptions(
      { ...filter, before: cursors.at(-1) },
      { refetchInterval: REFRESH_MS, placeholderData: keepPreviousData, gcTime: 0 },
    ),
  );
  const next = page.data?.next;
  return (
    <Section
      title="Runs"
      description="Everyone’s, as they happen. A run is sealed unless you are cleared for all that it has read."
    >
      <div className="flex flex-col gap-4">
        <RunFilters
          filter={filter}
          onChange={(changed) => {
            setFilter(changed);
            setCursors([]);
          }}
        />
        {STAGES.includes(filter.status) && (
          <Callout>
            Sealed runs are left out, since how far they have got is sealed too. “Not ended” shows them.
          </Callout>
        )}
        <Loaded query={page}>
          {({ runs }) =>
            runs.length > 0 ? (
              <List>
                {runs.map((run) => (
                  <RunRow key={run.runId} run={run} onCancelled={() => page.refetch()} />
                ))}
              </List>
            ) : (
              <div className="card">
                <EmptyState
                  icon={Activity}
                  title={Object.values(filter).some(Boolean) ? "No run matches" : "No runs yet"}
                >
                  A run appears here as soon as someone asks an agent.
                </EmptyState>
              </div>
            )
          }
        </Loaded>
        {(next || cursors.length > 0) && (
          <nav aria-label="Pages of runs" className="flex justify-center gap-2">
            <Button disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
              Newer
            </Button>
            <Button
              disabled={!next}
              pending={page.isPlaceholderData}
              onClick={() => next && setCursors([...cursors, next])}
            >
              Older
            </Button>
          </nav>
        )}
      </div>
    </Section>
  );
}
