"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { Check, Database, FileText, X } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { whyOpen } from "@/lib/access-reasons";
import { useTRPC } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/empty-state";
import { List, ListRow } from "../../ui/list";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import { useWorkspace } from "../../workspace/workspace-context";
import { DatasetCard } from "./dataset-card";

const paged = { getNextPageParam: ({ nextCursor }: { nextCursor: number | null }) => nextCursor };

function More({
  query,
  children,
}: {
  query: { hasNextPage: boolean; isFetchingNextPage: boolean; fetchNextPage: () => unknown };
  children: string;
}): ReactNode {
  if (!query.hasNextPage) return null;
  return (
    <Button className="mt-3" pending={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
      {children}
    </Button>
  );
}

function Datasets(): ReactNode {
  const query = useInfiniteQuery(useTRPC().myAccess.datasets.infiniteQueryOptions({}, paged));
  return (
    <Section
      title="What can I see, and why"
      description="You can read a cell when one of your grants holds both its field and its row. The same decides which sealed blocks open for you."
    >
      <Loaded query={query}>
        {({ pages }) => {
          const datasets = pages.flatMap((page) => page.datasets);
          return datasets.length > 0 ? (
            <div className="flex flex-col gap-4">
              {datasets.map((dataset) => (
                <DatasetCard key={dataset.id} dataset={dataset} />
              ))}
            </div>
          ) : (
            <div className="card">
              <EmptyState icon={Database} title="No datasets">
                Once someone adds one, this says what you can read in it.
              </EmptyState>
            </div>
          );
        }}
      </Loaded>
      <More query={query}>More datasets</More>
    </Section>
  );
}

function Rooms(): ReactNode {
  const { href } = useWorkspace();
  const query = useInfiniteQuery(useTRPC().myAccess.rooms.infiniteQueryOptions({}, paged));
  return (
    <Section title="Rooms that you can open" description="Opening a room does not open its sealed blocks.">
      <Loaded query={query}>
        {({ pages }) => {
          const rooms = pages.flatMap((page) => page.rooms);
          if (rooms.length === 0)
            return <p className="card px-4 py-3 text-muted">You own none, and none is shared with you.</p>;
          return (
            <List>
              {rooms.map((room) => (
                <ListRow
                  key={room.id}
                  leading={<FileText className="text-muted" />}
                  title={
                    <Link href={href(`rooms/${room.id}`)} prefetch={false} className="hover:underline">
                      {room.title || "Untitled"}
                    </Link>
                  }
                  detail={whyOpen(room)}
                >
                  <Badge className="capitalize">{room.access}</Badge>
                </ListRow>
              ))}
            </List>
          );
        }}
      </Loaded>
      <More query={query}>More rooms</More>
    </Section>
  );
}

function Points({ title, points, icon }: { title: string; points: string[]; icon: ReactNode }): ReactNode {
  return (
    <div>
      <h3 className="font-medium">{title}</h3>
      <ul className="mt-1.5 flex flex-col gap-1.5 text-muted">
        {points.map((point) => (
          <li key={point} className="flex gap-2">
            {icon}
            {point}
          </li>
        ))}
      </ul>
    </div>
  );
}

const BEING = { member: "Being a member", admin: "Being an admin", operator: "Being the operator" };

function Roles(): ReactNode {
  const query = useQuery(useTRPC().myAccess.roles.queryOptions());
  return (
    <Section title="Your role">
      <Loaded query={query}>
        {(roles) => (
          <div className="card divide-y">
            {roles.map(({ role, adds, doesNotAdd }) => (
              <div key={role} className="grid gap-4 px-4 py-3 sm:grid-cols-2">
                <Points title={`${BEING[role]} adds`} points={adds} icon={<Check className="mt-0.5 text-success" />} />
                <Points title="It does not add" points={doesNotAdd} icon={<X className="mt-0.5" />} />
              </div>
            ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}

export function MyAccess(): ReactNode {
  return (
    <>
      <Datasets />
      <Rooms />
      <Roles />
    </>
  );
}
