"use client";

import { useQuery } from "@tanstack/react-query";
import type { Editor } from "@tiptap/core";
import dynamic from "next/dynamic";
import { type ReactNode, useMemo, useState, useSyncExternalStore } from "react";
import { allows } from "@/lib/room-roles";
import { useTRPC } from "../api/trpc";
import { RoomBlocks } from "../blocks/room-blocks";
import { RoomEditor } from "../editor/room-editor";
import { NewLiveBlock } from "../live-blocks/new-live-block";
import { Suggestions } from "../suggestions/suggestions";
import { Skeleton } from "../ui/skeleton";
import { useDocumentTitle } from "../ui/use-document-title";
import type { Room } from "../room-state/room";
import { RoomBar } from "./room-bar";
import { type PanelName, RoomContext } from "../room-state/room-context";
import type { RoomSession } from "../room-state/room-session";
import { RoomTitle } from "./room-title";
import { SidePanel } from "./side-panel";
import { RoomPath, RoomsInside } from "../rooms/tree/room-path";
import { useNoteVisit } from "../rooms/tree/use-note-visit";
import { useRoomSession } from "../room-state/use-room-session";
import { useScrollToSought } from "./use-scroll-to-sought";

const CommentLayer = dynamic(async () => (await import("../comments/comment-layer")).CommentLayer, { ssr: false });

function ConnectedRoom({ room, session }: { room: Room; session: RoomSession }): ReactNode {
  const state = useSyncExternalStore(session.subscribe, session.state);
  // Enter must know the agents' names from the first keystroke.
  const agents = useQuery(useTRPC().agents.list.queryOptions());
  const [editor, setEditor] = useState<Editor | null>(null);
  const [panel, showPanel] = useState<PanelName | null>(null);
  const shared = useMemo(() => ({ room, session, editor, panel, showPanel }), [room, session, editor, panel]);
  useScrollToSought(room.id, editor);
  const canEdit = allows(room.access, "editor");
  return (
    <RoomContext value={shared}>
      <RoomBlocks roomId={room.id} canEdit={canEdit}>
        <div className="flex">
          <div className="min-w-0 grow">
            <RoomBar />
            <article className="mx-auto w-full max-w-reading px-4 pt-4 sm:px-10 md:pt-10">
              <RoomPath roomId={room.id} />
              <RoomTitle room={room} canEdit={canEdit} />
              <RoomsInside roomId={room.id} />
              {state.loaded && agents.isFetched ? (
                <RoomEditor
                  roomId={room.id}
                  session={session}
                  editable={canEdit && state.problem !== "lost"}
                  onEditor={setEditor}
                />
              ) : (
                !state.problem && <Skeleton />
              )}
            </article>
            <Suggestions />
          </div>
          <SidePanel />
          <NewLiveBlock />
          {editor && <CommentLayer editor={editor} />}
        </div>
      </RoomBlocks>
    </RoomContext>
  );
}

export function OpenRoom({ room }: { room: Room }): ReactNode {
  const session = useRoomSession(room.id);
  useDocumentTitle(room.title);
  useNoteVisit(room.id);
  return session && <ConnectedRoom key={session.provider.document.guid} room={room} session={session} />;
}
