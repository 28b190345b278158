import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { WebSocket, WebSocketServer } from "ws";
import { isReadOnly, type MemberActor } from "../platform/actor";
import { site } from "../platform/site";
import { callerAddress } from "./caller-address";
import { identify, watchIdentity } from "./identify";
import { limitRate, SOCKET_COST } from "./limit-rate";
import { originAllowed } from "./origin";

export interface SocketDoor {
  wss: WebSocketServer;
  /** It keeps a read-only key from changing anything. Other doors are closed to such a key. */
  servesReadOnly?: true;
  /** Called once the caller is known to be a member. Bind the actor for each message. */
  accept(socket: WebSocket, request: IncomingMessage, actor: MemberActor): void;
}

const SIGNED_OUT = 4401;

export function refuseSocket(stream: Duplex, status: string): void {
  stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => stream.destroy());
}

/** Every socket opens this way: from our own pages or with a key, for a member, and only while they remain one. */
export async function openSocket(
  door: SocketDoor,
  request: IncomingMessage,
  stream: Duplex,
  head: Buffer,
): Promise<void> {
  if (!originAllowed(request.headers, site().url)) return refuseSocket(stream, "403 Forbidden");
  const actor = await identify(request);
  await limitRate({ actor, address: callerAddress(request) }, SOCKET_COST);
  if (actor.kind !== "member") return refuseSocket(stream, "401 Unauthorized");
  if (isReadOnly(actor) && !door.servesReadOnly) return refuseSocket(stream, "403 Forbidden");
  door.wss.handleUpgrade(request, stream, head, (socket) => {
    // A client that does not answer the close could otherwise go on calling until it times out.
    const shut = (): void => socket.removeAllListeners("message").close(SIGNED_OUT, "signed out");
    const stopWatching = watchIdentity(request, actor, shut);
    socket.once("close", stopWatching).on("error", () => socket.terminate());
    door.accept(socket, request, actor);
  });
}
