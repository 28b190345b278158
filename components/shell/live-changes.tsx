"use client";

import { useQueryClient } from "@tanstack/react-query";
import { useSubscription } from "@trpc/tanstack-react-query";
import type { ReactNode } from "react";
import type { Topic } from "@/lib/topics";
import type { Outputs } from "@/server/api/router";
import { CELLS_KEY } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";
import { ConnectionTrouble } from "./connection-trouble";

const staleRouters: Partial<Record<Topic, (keyof Outputs)[]>> = {
  members: ["members", "security", "myAccess", "workspaces", "account", "invites", "grants", "approvals"],
  keys: ["apiKeys", "agentKeys", "adminKeys"],
  rooms: ["rooms", "myAccess", "comments", "notifications", "blocks", "search", "releases", "approvals"],
  datasets: [
    "datasets",
    "members",
    "adminKeys",
    "agentKeys",
    "myAccess",
    "outside",
    "grants",
    "envelopes",
    "rootKeys",
    "blocks",
    "requests",
    "search",
    "releases",
    "approvals",
  ],
  grants: [
    "datasets",
    "agentKeys",
    "myAccess",
    "grants",
    "rootKeys",
    "blocks",
    "requests",
    "search",
    "releases",
    "approvals",
  ],
  history: ["history"],
  requests: ["requests", "myAccess"],
  approvals: ["approvals"],
  threads: ["threads"],
  comments: ["comments", "notifications"],
  notifications: ["notifications"],
  releases: ["releases"],
  policy: ["policy"],
  budgets: ["budgets"],
  models: ["models", "adminKeys", "agents", "datasets", "requests"],
};

/** Keeps every query of the workspace current. Shows something only when it cannot. */
export function LiveChanges(): ReactNode {
  const queryClient = useQueryClient();
  const refresh = async (routers: Set<unknown>): Promise<void> => {
    if (routers.has("grants")) void queryClient.resetQueries({ queryKey: [CELLS_KEY] });
    const stale = {
      predicate: ({ queryKey: [path] }: { queryKey: readonly unknown[] }) =>
        Array.isArray(path) && routers.has(path[0]),
    };
    // Invalidating alone lets a first fetch run on, and that may have been answered before the change.
    const underWay = queryClient
      .getQueryCache()
      .findAll({ ...stale, fetchStatus: "fetching" })
      .filter(({ state }) => state.data === undefined);
    await queryClient.invalidateQueries(stale);
    await queryClient.invalidateQueries({ predicate: (query) => underWay.includes(query) });
  };
  const { status, reset } = useSubscription(
    useTRPC().changes.watch.subscriptionOptions(undefined, {
      onData: (topics) => void refresh(new Set(topics.flatMap((topic) => staleRouters[topic] ?? []))),
    }),
  );
  useResubscribe({ status, reset });
  return <div role="status">{status !== "pending" && <ConnectionTrouble />}</div>;
}
