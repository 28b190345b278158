import type { IncomingMessage } from "node:http";
import { type Document, Hocuspocus } from "@hocuspocus/server";
import type { WebSocket } from "ws";
import * as Y from "yjs";
import { CarrelError } from "@/lib/errors";
import { currentWorkspaceId } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { logFailure } from "../platform/log";
import { type LogWriter, openLogWriter } from "./log-writer";
import { applyUpdates, readUpdates } from "./update-log";

const SHUTDOWN_GRACE_MS = 10_000;

/** A room's document in this process's memory, from the first hold until the last is released and all is committed. */
export interface LiveDocument {
  document: Document;
  log: LogWriter;
  /** Speaks the Hocuspocus protocol on a socket. The caller has checked access, and keeps its hold meanwhile. */
  serve(socket: WebSocket, request: IncomingMessage, readOnly: boolean): void;
}

export interface HeldDocument extends LiveDocument {
  release(): void;
}

interface Entry {
  live: Promise<LiveDocument>;
  holders: number;
}

const entries = new Map<string, Entry>();

/** Each room has a Hocuspocus of its own, so that no message can reach another room's document, whatever it names. */
async function load(roomId: string): Promise<LiveDocument> {
  const room = await inWorkspace((db) => db.room.findUnique({ where: { id: roomId }, select: { workspaceId: true } }));
  if (!room) throw new CarrelError("not_found", "That room does not exist.");
  const updates = await readUpdates(roomId);
  const readOnlyRequests = new WeakSet<IncomingMessage>();
  const hocuspocus = new Hocuspocus({
    debounce: 0,
    onConnect({ request, connectionConfig }) {
      connectionConfig.readOnly = readOnlyRequests.has(request);
      return Promise.resolve();
    },
    connected({ connection }) {
      // Hocuspocus drops a silent or garbled connection and leaves its socket open, so the browser would not reconnect.
      connection.onClose(() => connection.webSocket.close());
      return Promise.resolve();
    },
  });
  const document = await hocuspocus.createDocument(roomId, {}, "", { readOnly: false, isAuthenticated: true });
  // Never removed, which leaves unloading to this file.
  document.addDirectConnection();
  applyUpdates(document, updates);
  const log = openLogWriter(room.workspaceId, roomId, updates.length);
  document.on("update", (update, origin) => {
    if (origin !== log) log.add(update);
  });
  return {
    document,
    log,
    serve(socket, request, readOnly) {
      if (readOnly) readOnlyRequests.add(request);
      hocuspocus.handleConnection(socket, request);
    },
  };
}

async function unloadWhenIdle(key: string, entry: Entry, { document, log }: LiveDocument): Promise<void> {
  const committed = log.committed();
  await committed.catch(() => undefined);
  // A later holder does this again on leaving.
  if (entry.holders > 0 || log.committed() !== committed || entries.get(key) !== entry) return;
  entries.delete(key);
  document.destroy();
}

/** Checks no access. A document in memory is found by workspace and id, so the id alone reaches nothing (P1). */
export async function holdDocument(roomId: string): Promise<HeldDocument> {
  const key = `${currentWorkspaceId()} ${roomId}`;
  const entry = entries.get(key) ?? { live: load(roomId), holders: 0 };
  entries.set(key, entry);
  entry.holders += 1;
  const live = await entry.live.catch((error: unknown) => {
    if (entries.get(key) === entry) entries.delete(key);
    throw error;
  });
  const release = (): void => {
    entry.holders -= 1;
    if (entry.holders === 0) void unloadWhenIdle(key, entry, live);
  };
  return { ...live, release };
}

export async function withDocument<T>(roomId: string, work: (live: LiveDocument) => Promise<T>): Promise<T> {
  const held = await holdDocument(roomId);
  return work(held).finally(() => held.release());
}

/**
 * Makes a change on a copy, commits it, and only then shows it. Had a browser seen a change that a crash then lost, it
 * would send it back, and the caller's second attempt would double it.
 */
export function changeDocument<T>(roomId: string, change: (draft: Y.Doc) => T): Promise<T> {
  return withDocument(roomId, ({ document, log }) =>
    document.saveMutex.runExclusive(async () => {
      const draft = applyUpdates(new Y.Doc(), [Y.encodeStateAsUpdate(document)]);
      const updates: Uint8Array[] = [];
      draft.on("update", (update) => updates.push(update));
      const result = draft.transact(() => change(draft));
      updates.forEach((update) => log.add(update));
      await log.committed();
      updates.forEach((update) => Y.applyUpdate(document, update, log));
      return result;
    }),
  );
}

/** At shutdown, once the sockets are cut. What cannot be written in time was never called saved, and browsers resend it. */
export async function closeDocuments(): Promise<void> {
  const closing = [...entries.values()].map(async ({ live }) => {
    const { document, log } = await live;
    const timer = setTimeout(() => log.abandon(), SHUTDOWN_GRACE_MS);
    await log.committed().catch((error: unknown) => logFailure("saving a room at shutdown", error));
    clearTimeout(timer);
    log.abandon();
    document.destroy();
  });
  entries.clear();
  await Promise.allSettled(closing);
}
