import { isIP } from "node:net";
import ipaddr from "ipaddr.js";

/** An address, and how many of its leading bits count. */
export type AddressRange = [ipaddr.IPv4 | ipaddr.IPv6, number];

function parseRange(text: string): AddressRange | undefined {
  if (!isIP(text.replace(/\/\d+$/, ""))) return undefined;
  if (ipaddr.isValidCIDR(text)) return ipaddr.parseCIDR(text);
  if (!ipaddr.isValid(text)) return undefined;
  const address = ipaddr.process(text);
  return [address, address.kind() === "ipv4" ? 32 : 128];
}

/** Undefined unless each item is an address or a range. A range of everything would let any caller name itself. */
export function parseTrustedProxies(items: string[]): AddressRange[] | undefined {
  const ranges = items.map(parseRange);
  return ranges.every((range): range is AddressRange => range !== undefined && range[1] > 0) ? ranges : undefined;
}
