"use client";

import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { Tag } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EmptyState } from "../ui/empty-state";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { Section } from "../ui/page";

const EXPLANATION =
  "A run leaves its marks on a room that it writes to, and on an endpoint that it calls. Later runs that read there take them on.";

function MarkRow({ target, mark, roomId, roomTitle }: Outputs["policy"]["marks"]["marks"][number]): ReactNode {
  const clear = useMutation(useTRPC().policy.clearMark.mutationOptions());
  const name = roomId === null ? target : roomTitle === null ? "A room that you cannot open" : roomTitle || "Untitled";
  return (
    <ListRow title={name} detail={roomId === null ? "Endpoint" : target}>
      <Badge tone="accent" className="max-w-32!">
        {mark}
      </Badge>
      <ConfirmDialog
        trigger={
          <Button size="sm" aria-label={`Clear ${mark} from ${name}`}>
            Clear
          </Button>
        }
        title={`Clear ${mark} from “${name}”?`}
        description="Runs that read there will no longer take this mark on. What was written stays, and no data label changes. The journal records it."
        confirmLabel="Clear mark"
        onConfirm={() => clear.mutateAsync({ target, mark })}
      />
    </ListRow>
  );
}

export function MarkList(): ReactNode {
  const pages = useInfiniteQuery(
    useTRPC().policy.marks.infiniteQueryOptions({}, { getNextPageParam: ({ next }) => next }),
  );
  return (
    <Loaded query={pages}>
      {(data) => {
        const marks = data.pages.flatMap((page) => page.marks);
        return marks.length === 0 ? (
          <EmptyState icon={Tag} title="Flow rules have left no marks">
            {EXPLANATION}
          </EmptyState>
        ) : (
          <Section title="Marks left by flow rules" description={EXPLANATION}>
            <List>
              {marks.map((each) => (
                <MarkRow key={`${each.target} ${each.mark}`} {...each} />
              ))}
            </List>
            {pages.hasNextPage && (
              <Button className="mt-4" pending={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
                Show more
              </Button>
            )}
          </Section>
        );
      }}
    </Loaded>
  );
}
