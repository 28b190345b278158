import { setImmediate } from "node:timers/promises";
import { checkFileSize } from "@/lib/data/table-preview";

/** A file that can be read from its start any number of times. */
export interface TableFile {
  name: string;
  open(): AsyncIterable<Uint8Array>;
}

export const PIECE_BYTES = 64 * 1024;

/**
 * The file's bytes in pieces of one size, however they arrive. That bounds each batch of rows, and lets the server
 * do other work between them.
 */
export async function* readPieces(file: TableFile, signal?: AbortSignal): AsyncGenerator<Buffer> {
  let total = 0;
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of file.open()) {
    checkFileSize(file.name, (total += chunk.length));
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    rest = rest.length === 0 ? bytes : Buffer.concat([rest, bytes]);
    for (; rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) {
      await setImmediate();
      signal?.throwIfAborted();
      yield rest.subarray(0, PIECE_BYTES);
    }
  }
  signal?.throwIfAborted();
  if (rest.length > 0) yield rest;
}
