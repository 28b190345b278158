import { onTestFinished } from "vitest";
import { recordingServer } from "./recording-server";

/** A `recordingServer` that closes when the current vitest test ends. */
export async function loopbackServer(respond) {
  const server = await recordingServer(respond);
  onTestFinished(server.close);
  return server;
}
