import { setTimeout as sleep } from "node:timers/promises";
import { runAs } from "../platform/actor";
import { logFailure } from "../platform/log";
import { appendUpdates, type Batch, compactUpdates } from "./update-log";

const BATCH_MS = 40;
const LONGEST_RETRY_MS = 2000;
export const COMPACT_AT_ROWS = 200;

export type Edit = { update: Uint8Array } & Omit<Batch, "updates">;

export interface LogWriter {
  add(edit: Edit): void;
  /** Resolves once all that was added before the call is committed (P9). A failed write is retried until `abandon`. */
  committed(): Promise<void>;
  /** Stops retrying. Whatever is still unwritten rejects. */
  abandon(): void;
}

/** Writes one room's updates in batches. `rows` is the length of its log so far. */
export function openLogWriter(workspaceId: string, roomId: string, rows: number): LogWriter {
  const abandoned = new AbortController();
  let gathering: Batch | undefined;
  let announced: Date | undefined;
  let lastWrite = Promise.resolve();
  let lastTurn = Promise.resolve();

  async function write(batch: Batch): Promise<void> {
    for (let waitMs = BATCH_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_RETRY_MS)) {
      await sleep(waitMs, undefined, { signal: abandoned.signal });
      if (gathering === batch) gathering = undefined;
      try {
        announced = await appendUpdates(roomId, batch, announced);
        break;
      } catch (error) {
        logFailure("saving a room", error);
      }
    }
    rows += 1;
    if (rows < COMPACT_AT_ROWS) return;
    rows = 1;
    await compactUpdates(roomId).catch((error: unknown) => logFailure("compacting a room", error));
  }

  return {
    add({ update, authors, versionFirst, restoredFrom }) {
      if (gathering && !versionFirst) {
        gathering.updates.push(update);
        gathering.authors.push(...authors);
        return;
      }
      const batch: Batch = { updates: [update], authors: [...authors], versionFirst, restoredFrom };
      // A restore is a version of its own.
      gathering = restoredFrom === undefined ? batch : undefined;
      // A batch holds several people's edits, so it is written as none of them.
      lastWrite = lastTurn.then(() => runAs({ kind: "system", workspaceId }, () => write(batch)));
      lastTurn = lastWrite.catch(() => undefined);
    },
    committed: () => lastWrite,
    abandon: () => abandoned.abort(),
  };
}
