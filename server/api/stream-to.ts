import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { iterateAs, type MemberActor } from "../platform/actor";
import { watchIdentity } from "./identify";

/** Sends the chunks for as long as the request is still that member's. A caller who leaves is no failure. */
export async function streamTo(
  request: IncomingMessage,
  response: ServerResponse,
  member: MemberActor,
  chunks: AsyncGenerator<string | Uint8Array, void>,
): Promise<void> {
  const stopWatching = watchIdentity(request, member, () => response.destroy());
  try {
    await pipeline(iterateAs(member, chunks), response);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  } finally {
    stopWatching();
  }
}
