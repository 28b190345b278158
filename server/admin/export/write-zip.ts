import { once } from "node:events";
import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import { ZipFile } from "yazl";

export interface ZipEntry {
  path: string;
  content: string | AsyncIterable<string | Uint8Array>;
}

export function jsonEntry(path: string, value: unknown): ZipEntry {
  return { path, content: `${JSON.stringify(value, null, 2)}\n` };
}

/** One part of a path that any file system takes. The id keeps it apart from others of the same name. */
export function pathPart(name: string, id: string): string {
  const plain = Array.from(name.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "-"));
  // The ending is kept, since it says how a file opens.
  const short = plain.length > 50 ? [...plain.slice(0, 40), ...plain.slice(-10)] : plain;
  return `${id.slice(0, 8)}-${short.join("")}`.replace(/[.-]+$/, "");
}

async function feed(zip: ZipFile, entries: AsyncIterable<ZipEntry>, signal: AbortSignal): Promise<void> {
  for await (const { path, content } of entries) {
    const inlet = new PassThrough();
    zip.addReadStream(inlet, path, { mode: 0o100600 });
    // Not piped: a stream would pull from the content in the async context of whoever drained it.
    for await (const piece of typeof content === "string" ? [content] : content) {
      if (!inlet.write(piece)) await once(inlet, "drain", { signal });
    }
    await finished(inlet.end(), { signal });
  }
  zip.end();
}

/** Reads its entries no faster than the bytes are taken. After a failure there is no index, so no tool takes it for whole. */
export async function* writeZip(entries: AsyncIterable<ZipEntry>): AsyncGenerator<Buffer, void> {
  const zip = new ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  const left = new AbortController();
  const fail = (error: Error): void => {
    if (!left.signal.aborted) output.destroy(error);
  };
  zip.on("error", fail);
  const feeding = feed(zip, entries, left.signal).catch(fail);
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    left.abort();
    await feeding;
  }
}
