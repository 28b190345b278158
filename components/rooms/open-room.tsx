"use client";

import { useQuery } from "@tanstack/react-query";
import { Eye } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { useTRPC } from "../api/trpc";
import { RoomBlocks } from "../blocks/room-blocks";
import { RoomEditor } from "../editor/room-editor";
import { Badge } from "../ui/badge";
import { Skeleton } from "../ui/skeleton";
import { useDocumentTitle } from "../ui/use-document-title";
import { ConnectionNotice } from "./connection-notice";
import { PresenceAvatars } from "./presence-avatars";
import type { Room } from "./room";
import { RoomActions } from "./room-actions";
import type { RoomSession } from "./room-session";
import { RoomTitle } from "./room-title";
import { SandboxChip } from "./sandbox-chip";
import { useRoomSession } from "./use-room-session";

function ConnectedRoom({ room, session }: { room: Room; session: RoomSession }): ReactNode {
  const state = useSyncExternalStore(session.subscribe, session.state);
  // Enter must know the agents' names from the first keystroke.
  const agents = useQuery(useTRPC().agents.list.queryOptions());
  const canEdit = room.access !== "viewer";
  const unsavedWord = state.problem ? "Not saved" : "Saving…";
  return (
    <>
      <div className="sticky top-0 z-20 bg-canvas">
        <div className="flex h-12 items-center gap-1.5 px-2 sm:px-4">
          <SandboxChip roomId={room.id} />
          <span className="grow" />
          {!canEdit && <Badge icon={Eye}>View only</Badge>}
          {canEdit && state.loaded && (
            <span data-saved={state.saved} className="px-1 text-[13px] whitespace-nowrap text-muted">
              {state.saved ? "Saved" : unsavedWord}
            </span>
          )}
          <PresenceAvatars people={state.people} />
          <RoomActions room={room} whenSaved={session.whenSaved} />
        </div>
        <ConnectionNotice state={state} />
      </div>
      <article className="mx-auto w-full max-w-reading px-4 pt-4 sm:px-10 md:pt-10">
        <RoomTitle room={room} canEdit={canEdit} />
        <RoomBlocks roomId={room.id} canEdit={canEdit}>
          {state.loaded && agents.isFetched ? (
            <RoomEditor roomId={room.id} session={session} editable={canEdit && state.problem !== "lost"} />
          ) : (
            !state.problem && <Skeleton />
          )}
        </RoomBlocks>
      </article>
    </>
  );
}

export function OpenRoom({ room }: { room: Room }): ReactNode {
  const session = useRoomSession(room.id);
  useDocumentTitle(room.title);
  return session && <ConnectedRoom room={room} session={session} />;
}
