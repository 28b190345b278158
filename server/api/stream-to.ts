import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { type Actor, iterateAs } from "../platform/actor";
import { watchIdentity } from "./identify";

/** Sends the chunks, to a member only for as long as the request is still theirs. A caller who leaves is no failure. */
export async function streamTo(
  request: IncomingMessage,
  response: ServerResponse,
  actor: Actor,
  chunks: AsyncGenerator<string | Uint8Array, void>,
): Promise<void> {
  const stopWatching = actor.kind === "member" ? watchIdentity(request, actor, () => response.destroy()) : undefined;
  try {
    await pipeline(iterateAs(actor, chunks), response);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  } finally {
    stopWatching?.();
  }
}
