import { IncomingMessage, MessageType } from "@hocuspocus/server";
import { modifyAwarenessUpdate } from "y-protocols/awareness";
import { z } from "zod";
import type { Presence } from "@/lib/editor/room-socket";

export type RoomMessage = { roomId: string } & (
  | { kind: "protocol" }
  | { kind: "presence"; update: Uint8Array }
  /** Asks to be sent `mark` back once all that came before it is committed. */
  | { kind: "save"; mark: string }
  | { kind: "ignored" }
);

const typeSchema = z.enum(MessageType);

/** Throws on bytes that are no message. A broadcast is ignored: with one, a visitor could tell the others "saved". */
export function readRoomMessage(data: Uint8Array): RoomMessage {
  const message = new IncomingMessage(data);
  const roomId = z.uuid().parse(message.readVarString());
  const type = typeSchema.safeParse(message.readVarUint()).data;
  switch (type) {
    case MessageType.Auth:
    case MessageType.Sync:
    case MessageType.CLOSE:
      return { roomId, kind: "protocol" };
    case MessageType.Awareness:
      return { roomId, kind: "presence", update: message.readVarUint8Array() };
    case MessageType.Stateless:
      return { roomId, kind: "save", mark: message.readVarString().slice(0, 20) };
    default:
      return { roomId, kind: "ignored" };
  }
}

const itemId = z.object({ client: z.int().min(0), clock: z.int().min(0) }).nullish();
const position = z
  .object({ type: itemId, item: itemId, tname: z.string().max(100).nullish(), assoc: z.int().optional() })
  .refine(({ type, item, tname }) => type ?? item ?? tname);
const stateSchema = z.object({ cursor: z.object({ anchor: position, head: position }).nullish() });

/** Keeps only the caret of what a browser says about itself. The name is the signed-in person's. */
export function stampPresence(update: Uint8Array, user: Presence): Uint8Array {
  return modifyAwarenessUpdate(update, (state: unknown) =>
    state === null ? null : { user, cursor: stateSchema.safeParse(state).data?.cursor ?? null },
  );
}
