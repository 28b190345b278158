import type { IncomingMessage } from "node:http";
import { CarrelError } from "@/lib/errors";

export const MEGABYTE = 2 ** 20;

function tooLarge(maxBytes: number): CarrelError {
  const most = maxBytes < MEGABYTE ? `${maxBytes / 1024} KB` : `${maxBytes / MEGABYTE} MB`;
  return new CarrelError("too_large", `That request is too large. It can be at most ${most}.`);
}

/** Reads the body to its last byte and puts it back before the stream can end, so that any handler can still read it. */
function measureChunks(request: IncomingMessage, maxBytes: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const stop = (): unknown => request.off("readable", take).off("close", cutOff);
    function cutOff(): void {
      reject(new CarrelError("invalid_input", "The request broke off."));
    }
    function take(): void {
      while (request.readableLength > 0) {
        const chunk = request.read() as Buffer;
        chunks.push(chunk);
        size += chunk.length;
      }
      if (size <= maxBytes && !request.complete) return;
      stop();
      if (size > maxBytes) return reject(tooLarge(maxBytes));
      request.unshift(Buffer.concat(chunks));
      resolve();
    }
    if (request.destroyed) cutOff();
    else if (request.complete) take();
    else request.on("readable", take).on("close", cutOff);
  });
}

/** Rejects before a handler sees any of a body that is too large, whether it declares its length or comes in chunks. */
export async function limitBody(request: IncomingMessage, maxBytes: number): Promise<void> {
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
  if (request.headers["transfer-encoding"] !== undefined) await measureChunks(request, maxBytes);
}
