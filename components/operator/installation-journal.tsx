"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { OPERATOR_JOURNAL_PATH } from "@/lib/api-headers";
import { useTRPCClient } from "../api/trpc";
import { EntryRow } from "../journal/entry-row";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { List } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";
import { startDownload } from "../ui/start-download";

export function InstallationJournal(): ReactNode {
  const client = useTRPCClient();
  const pages = useInfiniteQuery({
    queryKey: [["tenants", "journal"]],
    queryFn: ({ pageParam: before, signal }) => client.tenants.journal.query({ before, limit: 50 }, { signal }),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ next }) => next,
    gcTime: 0,
  });
  const entries = pages.data?.pages.flatMap((page) => page.entries) ?? [];
  return (
    <Section
      title="The server’s journal"
      description={
        <>
          The signed record of what was done to this server. Check a download with <code>carrel journal verify</code>.
        </>
      }
      actions={
        <Button icon={Download} disabled={entries.length === 0} onClick={() => startDownload(OPERATOR_JOURNAL_PATH)}>
          Download all
        </Button>
      }
    >
      <div className="flex flex-col gap-4">
        <Loaded query={pages}>
          {() =>
            entries.length === 0 ? (
              <div className="card">
                <EmptyState icon={ScrollText} title="No entry yet">
                  Changes to this server’s settings and workspaces will be listed here.
                </EmptyState>
              </div>
            ) : (
              <List>
                {entries.map((entry) => (
                  <EntryRow key={entry.seq} entry={entry} />
                ))}
              </List>
            )
          }
        </Loaded>
        {pages.hasNextPage && (
          <Button className="self-center" pending={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
            Show older entries
          </Button>
        )}
      </div>
    </Section>
  );
}
