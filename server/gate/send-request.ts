import { CarrelError } from "@/lib/errors";
import { outboundFetch } from "../platform/outbound-fetch";
import { site } from "../platform/site";
import type { HttpRequest } from "./contract/invocation";

const MAX_RESPONSE_BYTES = 2 ** 20;

/** Gives the body of a successful response. It is untrusted. */
export async function sendRequest({ url, ...request }: HttpRequest, signal: AbortSignal): Promise<string> {
  const { hostname } = new URL(url);
  const response = await outboundFetch(site().allowHosts)(url, { ...request, signal }).catch((error: unknown) => {
    throw error instanceof CarrelError ? error : new CarrelError("unavailable", `${hostname} could not be reached.`);
  });
  if (!response.ok) {
    await response.body?.cancel();
    const code = response.status >= 500 || response.status === 429 ? "unavailable" : "conflict";
    throw new CarrelError(code, `${hostname} answered with status ${response.status}.`);
  }
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    if ((bytes += chunk.length) > MAX_RESPONSE_BYTES)
      throw new CarrelError("too_large", `${hostname} answered with more than 1 MB.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString("utf8");
}
