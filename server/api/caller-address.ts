import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { fixedSite } from "../platform/site";
import type { AddressRange } from "../platform/trusted-proxies";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Some proxies add the caller's port. */
function parseHop(text: string): Address | undefined {
  const bare = text.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  return isIP(bare) && ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined;
}

/**
 * Each proxy appends the address that called it, and the caller can write whatever comes before. So the header is read
 * from its end, and only for as long as the last address is a trusted proxy's.
 */
export function addressBehind(proxies: readonly AddressRange[], peer: string, forwardedFor: string): string {
  const isTrusted = (hop: Address): boolean =>
    proxies.some((range) => hop.kind() === range[0].kind() && hop.match(range));
  const hops = forwardedFor.split(",");
  let caller = parseHop(peer);
  while (caller && isTrusted(caller)) {
    const earlier = parseHop(hops.pop() ?? "");
    if (!earlier) break;
    caller = earlier;
  }
  return caller?.toString() ?? "unknown";
}

/** The one source of a caller's network address: for sign-in limits, rate limits and the list of sign-ins. */
export function callerAddress({ socket, headers }: IncomingMessage): string {
  const forwardedFor = String(headers["x-forwarded-for"] ?? "");
  return addressBehind(fixedSite().trustedProxies ?? [], socket.remoteAddress ?? "", forwardedFor);
}
