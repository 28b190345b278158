import pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { inWorkspaceRaw } from "../platform/database";

/** Binary COPY writes a header of 19 bytes, then a row's count of cells and the cell's length, and 2 bytes at its end. */
const BYTES_BEFORE = 19 + 2 + 4;
const BYTES_AFTER = 2;

/** Chunks go as bytes in both directions. Prisma would spell them out as text, at twice the size. */
export async function writeChunk(uploadId: string, seq: number, data: Buffer): Promise<void> {
  const insert = `INSERT INTO "UploadChunk" ("uploadId", seq, data) VALUES ($1, $2, $3)`;
  await inWorkspaceRaw((client) => client.query(insert, [uploadId, seq, data]), "pool");
}

/** Undefined when the upload is gone. */
export async function readChunk(uploadId: string, seq: number): Promise<Buffer | undefined> {
  const select = `SELECT data FROM "UploadChunk" WHERE "uploadId" = ${pg.escapeLiteral(uploadId)} AND seq = ${seq}`;
  const pieces: Buffer[] = [];
  await inWorkspaceRaw(async (client) => {
    for await (const piece of client.query(copyTo(`COPY (${select}) TO STDOUT (FORMAT binary)`)))
      pieces.push(piece as Buffer);
  }, "pool");
  const copied = Buffer.concat(pieces);
  return copied.length > BYTES_BEFORE ? copied.subarray(BYTES_BEFORE, -BYTES_AFTER) : undefined;
}
