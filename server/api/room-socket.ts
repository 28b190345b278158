import type { IncomingMessage } from "node:http";
import { WebSocket, WebSocketServer } from "ws";
import { NO_ACCESS, PERSON_PARAMETER, type Presence } from "@/lib/editor/room-socket";
import { CarrelError } from "@/lib/errors";
import { allows } from "@/lib/room-roles";
import { requireRoom } from "../access/room-access";
import { currentMember, isReadOnly, type MemberActor, runAs } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { openFeed } from "../platform/events";
import { logFailure } from "../platform/log";
import { holdDocument, type LiveDocument } from "../rooms/live-documents";
import { readRoomMessage, stampPresence } from "../rooms/room-messages";
import { requireMember } from "../workspaces/people";
import type { SocketDoor } from "./socket-door";

const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
const BAD_MESSAGE = 1007;
const RECONNECT = 1012;

/** Called for each visitor who is let in. Returns what to call when they leave. */
export type Visit = (room: { workspaceId: string; roomId: string }) => () => void;

interface Visitor {
  readOnly: boolean;
  presence: Presence;
}

function admit(roomId: string): Promise<Visitor> {
  return inWorkspace(async (db) => {
    const { access } = await requireRoom(db, roomId, "viewer");
    const { id, name } = await requireMember(db, currentMember().personId);
    return { readOnly: !allows(access, "editor") || isReadOnly(currentMember()), presence: { id, name } };
  });
}

/** Hands the socket to Hocuspocus, and then stands between the two. */
function relay(socket: WebSocket, request: IncomingMessage, live: LiveDocument, visitor: Visitor): void {
  const { document } = live;
  const actor = currentMember();
  live.serve(socket, request, { personId: actor.personId, readOnly: visitor.readOnly });
  const hocuspocus = socket.listeners("message") as ((data: Buffer) => void)[];

  async function handle(data: Buffer): Promise<void> {
    const message = readRoomMessage(data);
    if (socket.readyState !== WebSocket.OPEN || message.roomId !== document.name || message.kind === "ignored") return;
    const connection = document.connections.get(socket)?.connection;
    // Until its handshake ends, Hocuspocus only queues a message, and later emits it on the socket again.
    if (!connection || message.kind === "protocol") return hocuspocus.forEach((deliver) => deliver(data));
    if (message.kind === "presence") {
      document.applyAwarenessUpdate(connection, stampPresence(message.update, visitor.presence));
    } else if (!visitor.readOnly) {
      // Hocuspocus applies the updates that came before this message in promise callbacks, which all run first.
      await new Promise(setImmediate);
      await live.saved(actor.personId);
      connection.sendStateless(message.mark);
    }
  }

  socket.removeAllListeners("message").on("message", (data: Buffer) => {
    runAs(actor, () => handle(data)).catch(() => socket.close(BAD_MESSAGE));
  });
}

/** Serves the room until the socket closes or the visitor's role changes. Rejects when they have no access. */
async function serveRoom(
  socket: WebSocket,
  request: IncomingMessage,
  { roomId, early, visit }: { roomId: string; early: Buffer[]; visit: Visit },
): Promise<void> {
  const closed = new AbortController();
  socket.once("close", () => closed.abort());
  const isOpen = (): boolean => socket.readyState === WebSocket.OPEN;
  const feed = openFeed(({ topic, id = roomId }) => topic === "rooms" && id === roomId, closed.signal);
  const cleanUp = [() => feed.close()];
  try {
    const visitor = await admit(roomId);
    const held = await holdDocument(roomId);
    // Later, so that an update which is still being applied reaches the log before the document can unload.
    cleanUp.push(() => void setImmediate(() => held.release()));
    if (!isOpen()) return;
    cleanUp.push(visit({ workspaceId: currentMember().workspaceId, roomId }));
    relay(socket.removeAllListeners("message"), request, held, visitor);
    early.splice(0).forEach((data) => socket.emit("message", data));
    socket.resume();
    // A new role needs a new handshake, which also resends whatever the old role had refused.
    do await feed.next();
    while (isOpen() && (await admit(roomId)).readOnly === visitor.readOnly);
  } finally {
    cleanUp.forEach((step) => step());
  }
}

/** The first message names the socket's one room. Nothing is sent, and no more is read, until access is checked. */
function accept(socket: WebSocket, request: IncomingMessage, actor: MemberActor, visit: Visit): void {
  const early: Buffer[] = [];
  const close = (code: number): void => {
    socket.removeAllListeners("message").close(code);
    socket.resume();
  };
  const enter = async (first: Buffer): Promise<number> => {
    socket.pause();
    const roomId = isMeantFor(request, actor) ? roomNamedBy(first) : undefined;
    if (roomId) await serveRoom(socket, request, { roomId, early, visit });
    return roomId ? RECONNECT : NO_ACCESS;
  };
  socket.on("message", (data: Buffer) => {
    if (early.push(data) > 1) return;
    runAs(actor, () => enter(data)).then(close, (error: unknown) => {
      if (!(error instanceof CarrelError)) logFailure("serving a room", error);
      close(error instanceof CarrelError ? NO_ACCESS : RECONNECT);
    });
  });
}

/** A tab that reconnects after another has changed the sign-in must not send its edits as the new person. */
function isMeantFor(request: IncomingMessage, { personId }: MemberActor): boolean {
  const named = new URLSearchParams(request.url?.split("?")[1]).get(PERSON_PARAMETER);
  return named === null || named === personId;
}

function roomNamedBy(data: Buffer): string | undefined {
  try {
    return readRoomMessage(data).roomId;
  } catch {
    return undefined;
  }
}

export function roomSocketDoor(visit: Visit): SocketDoor {
  return {
    wss: new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES }),
    servesReadOnly: true,
    accept: (socket, request, actor) => accept(socket, request, actor, visit),
  };
}
