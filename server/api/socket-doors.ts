import { ROOM_SOCKET_PATH } from "@/lib/editor/room-socket";
import { visitRoom } from "../runs/sandboxes";
import { roomSocketDoor } from "./room-socket";
import type { SocketDoor } from "./socket-door";
import { TRPC_PATH, trpcSocketDoor } from "./trpc-door";

/** Every socket, by its path. All are for members. A door that was closed stays closed, so each start makes its own. */
export function socketDoors(): Record<string, SocketDoor> {
  return {
    [TRPC_PATH]: trpcSocketDoor(),
    [ROOM_SOCKET_PATH]: roomSocketDoor(visitRoom),
  };
}
