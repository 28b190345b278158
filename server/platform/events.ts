import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { z } from "zod";
import { type Topic, topics } from "@/lib/topics";
import { currentWorkspaceId } from "./actor";
import type { Db } from "./database";
import { logFailure } from "./log";

const CHANNEL = "carrel_events";
const RECONNECT_MS = 500;

const changeSchema = z.object({
  topic: z.enum(topics),
  /** What changed. Without it, anything of the topic may have. */
  id: z.string().optional(),
  /** The room that it changed in. */
  roomId: z.string().optional(),
  /** The only people whose browsers are told. Without it, every member's. */
  personIds: z.array(z.string()).optional(),
});
/** Says that something changed, never what it now holds: listeners read that under their own actor. */
export type Change = z.infer<typeof changeSchema>;

export function concerns(change: Change, personId: string): boolean {
  return change.personIds?.includes(personId) ?? true;
}

const noticeSchema = changeSchema.extend({ workspaceId: z.string() });

type Listener = (change: Change) => void;
const listeners = new Map<string, Set<Listener>>();

/** Reaches every server process when the transaction commits, and nobody if it does not. */
export async function publish(db: Db, change: Change): Promise<void> {
  const notice = JSON.stringify({ ...change, workspaceId: currentWorkspaceId() });
  await db.$executeRaw`SELECT pg_notify(${CHANNEL}, ${notice})`;
}

/** Calls the listener, with no actor bound, for each change in the workspace. Returns the way to stop. */
export function onChange(workspaceId: string, listener: Listener): () => void {
  const set = listeners.get(workspaceId) ?? new Set();
  listeners.set(workspaceId, set.add(listener));
  return () => {
    if (set.delete(listener) && set.size === 0) listeners.delete(workspaceId);
  };
}

export interface ChangeFeed {
  /** The changes since the last call. Waits for one, and gives none after `timeoutMs` or once the signal aborts. */
  next(timeoutMs?: number): Promise<Change[]>;
  close(): void;
}

/** Collects from this moment on, so open it before the first read. Repeats merge, which bounds a slow reader's backlog. */
export function openFeed(wanted: (change: Change) => boolean, signal?: AbortSignal): ChangeFeed {
  const pending = new Map<string, Change>();
  let wake = (): void => undefined;
  const onAbort = (): void => wake();
  const stop = onChange(currentWorkspaceId(), (change) => {
    if (!wanted(change)) return;
    pending.set(`${change.topic} ${change.id ?? ""}`, change);
    wake();
  });
  signal?.addEventListener("abort", onAbort);
  return {
    async next(timeoutMs = 2 ** 30) {
      if (pending.size === 0 && !signal?.aborted) {
        let timer: NodeJS.Timeout | undefined;
        await new Promise<void>((resolve) => {
          wake = resolve;
          timer = setTimeout(resolve, Math.min(timeoutMs, 2 ** 30));
        });
        clearTimeout(timer);
      }
      const changes = [...pending.values()];
      pending.clear();
      return changes;
    },
    close() {
      stop();
      signal?.removeEventListener("abort", onAbort);
    },
  };
}

/** Reaches this process alone. For what only it knows, such as its sandboxes; all else is published. */
export function deliver(workspaceId: string, change: Change): void {
  for (const listener of [...(listeners.get(workspaceId) ?? [])]) listener(change);
}

async function connectListener(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, keepAlive: true });
  client.on("error", (error) => logFailure("listening for changes", error));
  client.on("notification", ({ payload }) => {
    const notice = noticeSchema.safeParse(JSON.parse(payload ?? "null"));
    if (notice.success) deliver(notice.data.workspaceId, notice.data);
  });
  await client.connect();
  await client.query(`LISTEN ${CHANNEL}`);
  return client;
}

export async function listenForChanges(url: string): Promise<() => Promise<void>> {
  const stopped = new AbortController();
  let client = await connectListener(url);
  const reconnect = async (): Promise<void> => {
    while (!stopped.signal.aborted) {
      const fresh = await connectListener(url).catch(() => sleep(RECONNECT_MS));
      if (!fresh) continue;
      client = fresh.once("end", () => void reconnect());
      // Notices sent in the gap are lost, so anything may have changed.
      for (const workspaceId of listeners.keys()) topics.forEach((topic: Topic) => deliver(workspaceId, { topic }));
      return;
    }
  };
  client.once("end", () => void reconnect());
  return async () => {
    stopped.abort();
    await client.end();
  };
}
