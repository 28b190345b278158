import { useMemo, useSyncExternalStore } from "react";
import { useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../shell/workspace-context";
import { openRoomSession, type RoomSession } from "./room-session";

interface SessionSlot {
  open: (onOpened: () => void) => () => void;
  current: () => RoomSession | undefined;
}

function sessionSlot(openSession: () => RoomSession): SessionSlot {
  let session: RoomSession | undefined;
  return {
    open(onOpened) {
      session = openSession();
      onOpened();
      return session.leave;
    },
    current: () => session,
  };
}

/** The room's connection, for as long as the component is mounted. Undefined at the first render. */
export function useRoomSession(roomId: string): RoomSession | undefined {
  const client = useTRPCClient();
  const { slug } = useWorkspace().workspace;
  const slot = useMemo(
    () => sessionSlot(() => openRoomSession(slug, roomId, () => client.rooms.get.query({ roomId }))),
    [client, slug, roomId],
  );
  return useSyncExternalStore(slot.open, slot.current);
}
