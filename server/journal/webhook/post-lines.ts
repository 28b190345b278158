import { createHmac } from "node:crypto";
import { CarrelError } from "@/lib/errors";
import { networkReason } from "../../platform/network-reason";
import { outboundFetch } from "../../platform/outbound-fetch";
import { site } from "../../platform/site";

const ANSWER_MS = 15_000;

function explain(error: unknown, host: string): string {
  if (error instanceof CarrelError) return error.message;
  const code = (error as { cause?: { code?: unknown } }).cause?.code;
  return `${host} could not be reached: ${networkReason(String(code))}.`;
}

/** Gives nothing once the receiver has accepted the lines, and otherwise why not. That never quotes its answer. */
export async function postLines(
  { url, secret }: { url: URL; secret: string },
  lines: string[],
  stopping: AbortSignal,
): Promise<string | undefined> {
  const body = lines.map((line) => `${line}\n`).join("");
  const seconds = Math.floor(Date.now() / 1000);
  const signature = createHmac("sha256", secret).update(`${seconds}.${body}`).digest("hex");
  const headers = { "content-type": "application/x-ndjson", "carrel-signature": `t=${seconds},v1=${signature}` };
  const late = AbortSignal.timeout(ANSWER_MS);
  try {
    const signal = AbortSignal.any([stopping, late]);
    const response = await outboundFetch(site().allowHosts)(url, { method: "POST", headers, body, signal });
    await response.body?.cancel().catch(() => undefined);
    if (response.ok) return undefined;
    return response.status < 400
      ? `${url.host} answered with a redirect, which Carrel does not follow: give the final address.`
      : `${url.host} answered with status ${response.status}.`;
  } catch (error) {
    stopping.throwIfAborted();
    return late.aborted ? `${url.host} did not answer within ${ANSWER_MS / 1000} seconds.` : explain(error, url.host);
  }
}
