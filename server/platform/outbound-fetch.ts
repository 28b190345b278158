import dns from "node:dns";
import type { LookupFunction } from "node:net";
import { Agent, fetch as undiciFetch } from "undici";
import { checkOutboundUrl, isAllowedHost, isPublicAddress, privateHostError } from "./outbound-address";

export { checkOutboundUrl };

export class NoPublicAddressError extends Error {}

/** The socket connects to what this returns, so a name cannot point elsewhere between the check and the connection. */
export const lookupPublic: LookupFunction = (hostname, options, callback) => {
  dns.lookup(hostname, { ...options, all: true }, (error, addresses) => {
    if (error) return callback(error, []);
    const usable = addresses.filter(({ address }) => isPublicAddress(address));
    const [first] = usable;
    if (!first) callback(new NoPublicAddressError(), []);
    else if (options.all) callback(null, usable);
    else callback(null, first.address, first.family);
  });
};

// A model on modest hardware can be silent for minutes while it loads or thinks.
const limits = { connectTimeout: 10_000, headersTimeout: 300_000, bodyTimeout: 300_000, maxResponseSize: 2 ** 27 };

// Apart, so that a connection made under an allowance is never reused without one.
const anywhere = new Agent(limits);
const publicOnly = new Agent({ ...limits, connect: { lookup: lookupPublic } });

/**
 * `fetch` for addresses that users supply. It reaches a private host only if the operator listed it, and returns a
 * redirect as it came, since following one would send data to a destination that nobody chose.
 */
export function outboundFetch(allowHosts: readonly string[]): typeof fetch {
  return async (input, init) => {
    checkOutboundUrl(input instanceof Request ? input.url : input, allowHosts);
    const request = new Request(input, init);
    const url = new URL(request.url);
    try {
      const response = await undiciFetch(url, {
        method: request.method,
        headers: [...request.headers],
        body: request.body && (await request.arrayBuffer()),
        // Not `request.signal`, which stops following the caller's once `request` is garbage collected.
        signal: init?.signal ?? (input instanceof Request ? input.signal : null),
        redirect: "manual",
        dispatcher: isAllowedHost(url, allowHosts) ? anywhere : publicOnly,
      });
      // The same standard interface, declared once by undici and once by the DOM's types.
      return response as unknown as Response;
    } catch (error) {
      throw error instanceof Error && error.cause instanceof NoPublicAddressError ? privateHostError(url) : error;
    }
  };
}
