"use client";

import { useQuery } from "@tanstack/react-query";
import { FileLock } from "lucide-react";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { ButtonLink } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { Page } from "../ui/page";

const OpenRoom = dynamic(async () => (await import("./open-room")).OpenRoom, { ssr: false });

// The editor's code loads beside the first requests, not after them.
if (typeof window !== "undefined") void import("./open-room");

export function RoomPage({ roomId }: { roomId: string }): ReactNode {
  const { href } = useWorkspace();
  const room = useQuery(useTRPC().rooms.get.queryOptions({ roomId }));
  if (errorCode(room.error) === "not_found") {
    return (
      <Page>
        <EmptyState
          icon={FileLock}
          title={room.data ? "You no longer have access to this room" : "This room is not open to you"}
          action={<ButtonLink href={href()}>Back to your rooms</ButtonLink>}
        >
          {room.data
            ? "Its owner has stopped sharing it with you, or has deleted it."
            : "It does not exist, or it is not shared with you. Ask whoever sent you the link to share it."}
        </EmptyState>
      </Page>
    );
  }
  // No other failure takes the document away, since it may hold edits that are not saved yet.
  if (room.data) return <OpenRoom key={roomId} room={room.data} />;
  return (
    <Page>
      <Loaded query={room}>{() => null}</Loaded>
    </Page>
  );
}
