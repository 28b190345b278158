import { Eye } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { allows } from "@/lib/room-roles";
import { Badge } from "../ui/badge";
import { ConnectionNotice } from "./connection-notice";
import { PresenceAvatars } from "./presence-avatars";
import { RoomActions } from "./room-actions";
import { useRoom } from "../room-state/room-context";
import { SandboxChip } from "./sandbox-chip";
import { PanelButtons } from "./side-panel";

export function RoomBar(): ReactNode {
  const { room, session } = useRoom();
  const state = useSyncExternalStore(session.subscribe, session.state);
  const canEdit = allows(room.access, "editor");
  const unsavedWord = state.problem ? "Not saved" : "Saving…";
  return (
    <div className="sticky top-0 z-20 bg-canvas print:hidden">
      <div className="flex min-h-12 flex-wrap items-center justify-end gap-0.5 px-2 sm:gap-1.5 sm:px-4">
        <SandboxChip roomId={room.id} />
        <span className="grow" />
        {!canEdit && <Badge icon={Eye}>{room.access === "viewer" ? "View only" : "Comment only"}</Badge>}
        {canEdit && state.loaded && (
          <span data-saved={state.saved} className="px-1 text-[13px] whitespace-nowrap text-muted">
            {state.saved ? "Saved" : unsavedWord}
          </span>
        )}
        <PresenceAvatars people={state.people} />
        <PanelButtons />
        <RoomActions room={room} whenSaved={session.whenSaved} />
      </div>
      <ConnectionNotice state={state} />
    </div>
  );
}
