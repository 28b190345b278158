import { z } from "zod";
import { MAX_FILE_BYTES } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import { type CheckSpace, measureSpace } from "../workspaces/storage";
import type { TableFile } from "./files/read-table";
import { readChunk, writeChunk } from "./upload-chunks";

const CHUNK_BYTES = 1024 * 1024;
/** Other uploads may be taking the same space. */
const MEASURE_EVERY_CHUNKS = 16;
const PROGRESS_EVERY_MS = 250;
const KEPT_MS = 6 * 3_600_000;

const uploadExpired: JobKind<{ uploadId: string }> = {
  name: "upload.expired",
  payload: z.object({ uploadId: z.string() }),
};

export const expireUpload: JobHandler = handleJob(uploadExpired, ({ uploadId }) => discardUpload(uploadId));

export function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new CarrelError("too_large", `A file can be at most ${Math.floor(MAX_FILE_BYTES / 1024 ** 2)} MB.`);
}

/** Keeps a file, for its uploader alone, between its preview and its import. It is in Postgres, like all state. */
export async function storeUpload(
  fileName: string,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  declaredBytes = 0,
): Promise<{ uploadId: string }> {
  const { personId } = currentMember();
  let checkSpace = await inWorkspace(measureSpace);
  checkSpace(declaredBytes);
  const uploadId = await inWorkspace(async (db) => {
    const { id } = await db.upload.create({ data: { personId, fileName } });
    await enqueue(db, uploadExpired, { uploadId: id }, { runAt: new Date(Date.now() + KEPT_MS) });
    return id;
  });
  let held: Uint8Array[] = [];
  let [received, stored, seq] = [0, 0, 0];
  const measureAgain = (): Promise<CheckSpace> => inWorkspace((db) => measureSpace(db, { uploadId }));
  const flush = async (): Promise<void> => {
    if (seq > 0 && seq % MEASURE_EVERY_CHUNKS === 0) checkSpace = await measureAgain();
    checkSpace(received);
    await writeChunk(uploadId, seq++, Buffer.concat(held));
    [held, stored] = [[], received];
  };
  try {
    for await (const piece of bytes) {
      checkUploadSize((received += piece.length));
      held.push(piece);
      if (received - stored >= CHUNK_BYTES) await flush();
    }
    if (received > stored) await flush();
    (await measureAgain())(received);
    return { uploadId };
  } catch (error) {
    await discardUpload(uploadId);
    throw error;
  }
}

export function uploadGone(): CarrelError {
  return new CarrelError("not_found", "That upload is no longer here. Upload the file again.");
}

/** Discarding the upload ends whatever is reading it at the next chunk, on whichever server that runs. */
export async function openUpload(uploadId: string): Promise<TableFile & { findings: string }> {
  const { personId } = currentMember();
  const upload = await inWorkspace((db) =>
    db.upload.findFirst({ where: { id: uploadId, personId }, include: { _count: { select: { chunks: true } } } }),
  );
  if (!upload) throw uploadGone();
  return {
    name: upload.fileName,
    findings: upload.findings,
    async *open() {
      const { chunks } = upload._count;
      let reportedAt = 0;
      const fetchChunk = async (seq: number): Promise<Buffer | undefined> => {
        if (seq === chunks - 1 || Date.now() - reportedAt >= PROGRESS_EVERY_MS) {
          reportedAt = Date.now();
          await inWorkspace((db) =>
            db.upload.updateMany({ where: { id: uploadId }, data: { progress: seq / chunks } }),
          );
        }
        return readChunk(uploadId, seq);
      };
      let ahead: Promise<Buffer | undefined> | undefined;
      for (let seq = 0; seq < chunks; seq++) {
        const chunk = await (ahead ?? readChunk(uploadId, seq));
        if (!chunk) throw uploadGone();
        // The next chunk is fetched while this one is parsed. A reader that stops early never hears how that went.
        ahead = seq + 1 < chunks ? fetchChunk(seq + 1) : undefined;
        ahead?.catch(() => undefined);
        yield chunk;
      }
    },
  };
}

/** How far the latest pass over the file is, from 0 to 1. Null once the upload is gone. */
export async function uploadProgress(uploadId: string): Promise<number | null> {
  const where = { id: uploadId, personId: currentMember().personId };
  return (await inWorkspace((db) => db.upload.findFirst({ where, select: { progress: true } })))?.progress ?? null;
}

export async function discardUpload(uploadId: string): Promise<void> {
  await inWorkspace((db) => db.upload.deleteMany({ where: { id: uploadId, personId: currentMember().personId } }));
}
