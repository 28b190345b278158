import type { IncomingMessage } from "node:http";
import { Connection, type Document, Hocuspocus } from "@hocuspocus/server";
import type { WebSocket } from "ws";
import * as Y from "yjs";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { currentActor, currentWorkspaceId } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { logFailure } from "../platform/log";
import type { Author } from "./history/version-store";
import { type LogWriter, openLogWriter } from "./log-writer";
import { applyUpdates, readUpdates } from "./update-log";

const SHUTDOWN_GRACE_MS = 10_000;
/** In characters. What one edit deletes beyond this is kept as a version first, however new it is. */
const LARGE_DELETION = 200;

/** Who is on a socket, as the server knows them. */
export interface Writer {
  personId: string;
  readOnly: boolean;
}

/** A room's document in this process's memory, from the first hold until the last is released and all is committed. */
export interface LiveDocument {
  document: Document;
  log: LogWriter;
  /** Speaks the Hocuspocus protocol on a socket. The caller has checked access, and keeps its hold meanwhile. */
  serve(socket: WebSocket, request: IncomingMessage, writer: Writer): void;
  /** Takes a person's updates that came some other way. The caller has checked that they may edit. */
  apply(updates: Uint8Array[], personId: string): void;
  /** Resolves once all that this person has sent is committed. */
  saved(personId: string): Promise<void>;
}

export interface HeldDocument extends LiveDocument {
  release(): void;
}

interface Entry {
  live: Promise<LiveDocument>;
  holders: number;
}

const entries = new Map<string, Entry>();

function deletesMuch({ deleteSet }: Y.Transaction): boolean {
  return [...deleteSet.clients.values()].flat().reduce((sum, { len }) => sum + len, 0) > LARGE_DELETION;
}

/** Each room has a Hocuspocus of its own, so that no message can reach another room's document, whatever it names. */
async function load(roomId: string): Promise<LiveDocument> {
  const room = await inWorkspace((db) => db.room.findUnique({ where: { id: roomId }, select: { workspaceId: true } }));
  if (!room) throw new CarrelError("not_found", "That room does not exist.");
  const updates = await readUpdates(roomId);
  const writers = new WeakMap<IncomingMessage, Writer>();
  const hocuspocus = new Hocuspocus({
    debounce: 0,
    onConnect({ request, connectionConfig }) {
      connectionConfig.readOnly = writers.get(request)?.readOnly ?? true;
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
  document.on("update", (update, origin: unknown, _document, transaction) => {
    if (origin === log) return;
    const writer: unknown = origin instanceof Connection ? writers.get(origin.request)?.personId : origin;
    const authors = [{ personId: typeof writer === "string" ? writer : "", agent: "" }];
    log.add({ update, authors, versionFirst: deletesMuch(transaction) });
  });
  const waiting = (): Uint8Array[] =>
    [document.store.pendingStructs?.update, document.store.pendingDs].filter((update) => update instanceof Uint8Array);
  let loggedWaiting = Buffer.concat(waiting());
  return {
    document,
    log,
    serve(socket, request, writer) {
      writers.set(request, writer);
      hocuspocus.handleConnection(socket, request);
    },
    apply(updates, personId) {
      Y.transact(document, () => updates.forEach((update) => Y.applyUpdate(document, update)), personId, false);
    },
    saved(personId) {
      // Yjs holds back, and does not report, an edit that builds on one it lacks. That one was lost in a crash, and
      // its author may not be back with it for days.
      const bytes = Buffer.concat(waiting());
      if (!bytes.equals(loggedWaiting)) {
        const authors = [{ personId, agent: "" }];
        waiting().forEach((update) => log.add({ update: Y.convertUpdateFormatV2ToV1(update), authors }));
        loggedWaiting = bytes;
      }
      return log.committed();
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

/** The actor, and within a run its agent too. */
async function currentAuthor(): Promise<Author> {
  const actor = currentActor();
  if (actor.kind !== "member") return { personId: "", agent: "" };
  const { personId, runId: id } = actor;
  const run = id && (await inWorkspace((db) => db.run.findUnique({ where: { id }, select: { agent: true } })));
  return { personId, agent: run ? z.object({ name: z.string() }).parse(run.agent).name : "" };
}

interface ChangeOptions {
  /** Who the history names beside the actor, as when a person accepts what an agent wrote. */
  coAuthors?: Author[];
  restoredFrom?: number;
}

/**
 * Makes a change on a copy, commits it, and only then shows it. Had a browser seen a change that a crash then lost, it
 * would send it back, and the caller's second attempt would double it.
 */
export async function changeDocument<T>(
  roomId: string,
  change: (draft: Y.Doc) => T,
  { coAuthors = [], restoredFrom }: ChangeOptions = {},
): Promise<T> {
  const authors = [await currentAuthor(), ...coAuthors];
  return withDocument(roomId, ({ document, log }) =>
    document.saveMutex.runExclusive(async () => {
      const draft = applyUpdates(new Y.Doc(), [Y.encodeStateAsUpdate(document)]);
      const updates: Uint8Array[] = [];
      let versionFirst = restoredFrom !== undefined;
      draft.on("update", (update, _origin, _draft, transaction) => {
        updates.push(update);
        versionFirst ||= deletesMuch(transaction);
      });
      const result = draft.transact(() => change(draft));
      if (updates.length > 0) log.add({ update: Y.mergeUpdates(updates), authors, versionFirst, restoredFrom });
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
