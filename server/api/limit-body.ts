import type { IncomingMessage } from "node:http";
import { CarrelError } from "@/lib/errors";

export const MEGABYTE = 2 ** 20;

function tooLarge(maxBytes: number): CarrelError {
  const most = maxBytes < MEGABYTE ? `${maxBytes / 1024} KB` : `${maxBytes / MEGABYTE} MB`;
  return new CarrelError("too_large", `That request is too large. It can be at most ${most}.`);
}

/** Lets the body gather in the request, counted on its way in. Reading it would not do: Next refuses a stream that was read. */
function gatherChunks(request: IncomingMessage, maxBytes: number): Promise<void> {
  const push = request.push.bind(request);
  return new Promise((resolve, reject) => {
    const check = (): void => {
      const fits = request.readableLength <= maxBytes;
      if (fits && !request.complete && !request.destroyed) return;
      request.off("close", check).push = push;
      if (!fits) reject(tooLarge(maxBytes));
      else if (request.complete) resolve();
      else reject(new CarrelError("invalid_input", "The request broke off."));
    };
    request.on("close", check).push = (chunk: Buffer | null) => {
      push(chunk);
      check();
      return true;
    };
    // Node stops reading a connection once a little of the body waits.
    request.socket.resume();
    check();
  });
}

/** Rejects before a handler sees any of a body that is too large, whether it declares its length or comes in chunks. */
export async function limitBody(request: IncomingMessage, maxBytes: number): Promise<void> {
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
  if (request.headers["transfer-encoding"] !== undefined) await gatherChunks(request, maxBytes);
}
