import { z } from "zod";
import { MAX_FILE_BYTES } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { enqueue, handleJob, type JobHandler, type JobKind } from "../platform/jobs";
import type { TableFile } from "./files/read-table";

const CHUNK_BYTES = 1024 * 1024;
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
): Promise<{ uploadId: string }> {
  const { personId } = currentMember();
  const uploadId = await inWorkspace(async (db) => {
    const { id } = await db.upload.create({ data: { personId, fileName } });
    await enqueue(db, uploadExpired, { uploadId: id }, { runAt: new Date(Date.now() + KEPT_MS) });
    return id;
  });
  let held: Uint8Array[] = [];
  let [received, stored, seq] = [0, 0, 0];
  const flush = async (): Promise<void> => {
    const data = Buffer.concat(held);
    await inWorkspace((db) => db.uploadChunk.createMany({ data: { uploadId, seq: seq++, data } }));
    [held, stored] = [[], received];
  };
  try {
    for await (const piece of bytes) {
      checkUploadSize((received += piece.length));
      held.push(piece);
      if (received - stored >= CHUNK_BYTES) await flush();
    }
    if (received > stored) await flush();
    return { uploadId };
  } catch (error) {
    await discardUpload(uploadId);
    throw error;
  }
}

export function uploadGone(): CarrelError {
  return new CarrelError("not_found", "That upload is no longer here. Upload the file again.");
}

export async function openUpload(uploadId: string): Promise<TableFile> {
  const { personId } = currentMember();
  const upload = await inWorkspace((db) =>
    db.upload.findFirst({ where: { id: uploadId, personId }, include: { _count: { select: { chunks: true } } } }),
  );
  if (!upload) throw uploadGone();
  return {
    name: upload.fileName,
    async *open() {
      for (let seq = 0; seq < upload._count.chunks; seq++) {
        const chunk = await inWorkspace((db) => db.uploadChunk.findFirst({ where: { uploadId, seq } }));
        if (!chunk) throw uploadGone();
        yield chunk.data;
      }
    },
  };
}

export async function discardUpload(uploadId: string): Promise<void> {
  await inWorkspace((db) => db.upload.deleteMany({ where: { id: uploadId, personId: currentMember().personId } }));
}
