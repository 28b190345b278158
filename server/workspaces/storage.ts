import { CarrelError } from "@/lib/errors";
import { MEGABYTE } from "@/lib/megabytes";
import type { Db } from "../platform/database";
import { quotasOf } from "./quotas";

/** What a change will free once it is done, and so does not count against it. */
export interface Freed {
  uploadId?: string;
  datasetId?: string;
}

/**
 * The bytes of dataset tables, uploads, room files, documents and their history. It reads lengths and no content, and
 * reaches each table through its parent's index, so other workspaces' rows cost nothing.
 */
export async function storageUsed(db: Db, { uploadId = "", datasetId = "" }: Freed = {}): Promise<number> {
  const [{ bytes }] = await db.$queryRaw<[{ bytes: number }]>`
    SELECT coalesce(sum(bytes), 0)::float8 AS bytes FROM (
      SELECT pg_total_relation_size(part.oid) AS bytes FROM "Dataset" d JOIN pg_class part
        ON part.relname BETWEEN d."tableName"::name AND (d."tableName" || '~')::name
      WHERE part.relnamespace = 'datasets'::regnamespace AND part.relkind = 'r' AND d.id <> ${datasetId}
      UNION ALL
      SELECT (SELECT sum(octet_length(data)) FROM "UploadChunk" WHERE "uploadId" = u.id)
      FROM "Upload" u WHERE u.id <> ${uploadId}
      UNION ALL
      SELECT (SELECT coalesce(sum(size), 0) FROM "RoomFile" WHERE "roomId" = r.id)
        + (SELECT coalesce(sum(octet_length(data)), 0) FROM "RoomUpdate" WHERE "roomId" = r.id)
        + (SELECT coalesce(sum(octet_length(text)), 0) FROM "RoomVersion" WHERE "roomId" = r.id)
      FROM "Room" r
    ) sizes`;
  return bytes;
}

/** Throws when that many more bytes would not fit. */
export type CheckSpace = (bytes: number) => void;

/**
 * Measures once, and only under a quota. Others who measure wait for this transaction, and so count what it has
 * written. Call it after taking any other lock but the journal's.
 */
export async function measureSpace(db: Db, freed?: Freed): Promise<CheckSpace> {
  const { storageMegabytes } = await quotasOf(db);
  if (typeof storageMegabytes !== "number") return () => undefined;
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('storage ' || app_tenant(), 0))`;
  const left = storageMegabytes * MEGABYTE - (await storageUsed(db, freed));
  return (bytes) => {
    if (bytes <= left) return;
    throw new CarrelError(
      "too_large",
      `That does not fit in this workspace's ${storageMegabytes} MB of storage. Delete datasets, files or rooms, or ask the server's operator for more.`,
    );
  };
}

/** With no `bytes`, checks what the transaction has already written. */
export async function requireSpace(db: Db, bytes = 0): Promise<void> {
  (await measureSpace(db))(bytes);
}
