import { useMemo, useSyncExternalStore } from "react";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { openRoomSession, type RoomSession } from "./room-session";

interface SessionSlot {
  open: (onOpened: () => void) => () => void;
  current: () => RoomSession | undefined;
}

function sessionSlot(openSession: () => RoomSession): SessionSlot {
  let session: RoomSession | undefined;
  return {
    open(onOpened) {
      let close = (): void => undefined;
      const start = (): void => {
        const opened = openSession();
        // Refused edits wait in storage. A fresh session shows the room as everyone else has it, and builds on none of them.
        const stopWatching = opened.subscribe(() => {
          if (!opened.state().stranded || !opened.state().kept) return;
          close();
          start();
        });
        close = () => {
          stopWatching();
          opened.leave();
        };
        session = opened;
        onOpened();
      };
      start();
      return () => close();
    },
    current: () => session,
  };
}

/** The room's connection, for as long as the component is mounted. Undefined at the first render. */
export function useRoomSession(roomId: string): RoomSession | undefined {
  const client = useTRPCClient();
  const {
    me: { id: personId },
    workspace: { slug: workspace },
  } = useWorkspace();
  const slot = useMemo(
    () => sessionSlot(() => openRoomSession({ personId, workspace, roomId }, () => client.rooms.get.query({ roomId }))),
    [client, personId, workspace, roomId],
  );
  return useSyncExternalStore(slot.open, slot.current);
}
