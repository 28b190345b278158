import { requireRoom } from "../access/room-access";
import { inWorkspace } from "../platform/database";
import { deliver, openFeed } from "../platform/events";
import { createSandboxPool, type RoomKey, type SandboxPool, type SandboxStatus } from "./sandbox/pool";
import type { SandboxTier } from "./sandbox/tiers";

let pool: SandboxPool | undefined;

export async function startSandboxes(): Promise<() => Promise<void>> {
  const started = await createSandboxPool({
    onStatus: ({ workspaceId, roomId }) => deliver(workspaceId, { topic: "sandbox", roomId }),
  });
  pool = started;
  return () => started.close();
}

export function sandboxes(): SandboxPool {
  if (!pool) throw new Error("The sandboxes are not started.");
  return pool;
}

/** A room has its sandbox for as long as it has a visitor. Returns the way to leave. */
export function visitRoom(room: RoomKey): () => void {
  return sandboxes().visit(room);
}

export interface SandboxView {
  /** Never whether it is busy: how long a sealed run takes is for its readers alone. */
  state: Exclude<SandboxStatus["state"], "busy">;
  tier: SandboxTier;
}

export async function* watchSandbox(
  roomId: string,
  signal: AbortSignal | undefined,
): AsyncGenerator<SandboxView, void> {
  const feed = openFeed(
    (change) => change.topic === "rooms" || (change.topic === "sandbox" && change.roomId === roomId),
    signal,
  );
  let sent: SandboxView["state"] | undefined;
  try {
    for (; !signal?.aborted; await feed.next()) {
      await inWorkspace((db) => requireRoom(db, roomId, "viewer"));
      const { state: actual } = sandboxes().status(roomId);
      const state = actual === "busy" ? "ready" : actual;
      if (state !== sent) yield { state: (sent = state), tier: sandboxes().tier };
    }
  } finally {
    feed.close();
  }
}
