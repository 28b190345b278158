import { useQuery } from "@tanstack/react-query";
import { useParams } from "next/navigation";
import { useMemo } from "react";
import { type RoomTree, roomTree } from "@/lib/room-tree";
import type { Outputs } from "@/server/api/router";
import { useTRPC } from "../../api/trpc";

export type ListedRoom = Outputs["rooms"]["list"][number];

/** The rooms that this person can open, and the one on the page. Empty until they have loaded. */
export function useRoomTree(): { tree: RoomTree<ListedRoom>; current: ListedRoom | undefined } {
  // The sidebar and change notices keep the list current, so a further reader need not fetch it again.
  const { data } = useQuery(useTRPC().rooms.list.queryOptions(undefined, { refetchOnMount: false }));
  const tree = useMemo(() => roomTree(data ?? []), [data]);
  return { tree, current: tree.find(useParams<{ roomId?: string }>().roomId) };
}

/** In the order in which they were starred. */
export function starredAmong(rooms: ListedRoom[]): ListedRoom[] {
  return rooms
    .filter(({ starredAt }) => starredAt)
    .sort((a, b) => (a.starredAt ?? "").localeCompare(b.starredAt ?? ""));
}

/** Last opened first. Those never opened follow in the order given. */
export function recentFirst(rooms: ListedRoom[]): ListedRoom[] {
  return [...rooms].sort((a, b) => (b.visitedAt ?? "").localeCompare(a.visitedAt ?? ""));
}
