"use client";

import { useQuery } from "@tanstack/react-query";
import dynamic from "next/dynamic";
import type { ReactNode } from "react";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { Loaded } from "../ui/loaded";
import { Page } from "../ui/page";
import type { OpenRoom as Opened } from "./open-room";

const ClosedRoom = dynamic(async () => (await import("./closed-room")).ClosedRoom, { ssr: false });
// One `import`, since the bundler would give each its own copy of some chunks.
const loadRoom = async (): Promise<typeof Opened> => (await import("./open-room")).OpenRoom;
const OpenRoom = dynamic(loadRoom, { ssr: false });

// The editor's code loads beside the first requests, not after them.
if (typeof window !== "undefined") void loadRoom();

export function RoomPage({ roomId }: { roomId: string }): ReactNode {
  const room = useQuery(useTRPC().rooms.get.queryOptions({ roomId }));
  if (errorCode(room.error) === "not_found") {
    return (
      <Page>
        <ClosedRoom roomId={roomId} wasOpen={room.data !== undefined} />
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
