import ipaddr from "ipaddr.js";
import { CarrelError } from "@/lib/errors";

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");

/** Only ordinary internet addresses. An IPv6 form that embeds an IPv4 address is never one, whatever it embeds. */
export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.parse(address);
  return parsed.range() === "unicast" && (parsed.kind() === "ipv4" || parsed.match(GLOBAL_IPV6));
}

/** Whether the operator listed this very name or address, alone or with this port. */
export function isAllowedHost(url: URL, allowHosts: readonly string[]): boolean {
  return allowHosts.some((entry) => {
    const written = ipaddr.IPv6.isValid(entry) ? `[${entry}]` : entry;
    // Read as a URL, so that both sides spell a host the same way. That drops a default port, so take it from the text.
    if (/[/@?#\\]/.test(written) || URL.parse(`http://${written}`)?.hostname !== url.hostname) return false;
    const port = /:(\d+)$/.exec(written)?.[1];
    return port === undefined || Number(port) === portOf(url);
  });
}

/** Refuses what can be told from the address alone. Where a name leads is checked at each connection. */
export function checkOutboundUrl(address: string | URL, allowHosts: readonly string[]): void {
  const url = URL.parse(address);
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw new CarrelError("invalid_input", "The address must be a web address that starts with http:// or https://.");
  }
  if (url.username || url.password) {
    throw new CarrelError("invalid_input", "The address must not hold a user name or password.");
  }
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const isPrivate = ipaddr.isValid(host) ? !isPublicAddress(host) : /(^|\.)localhost\.?$/.test(host);
  if (isPrivate && !isAllowedHost(url, allowHosts)) throw privateHostError(url);
}

export function privateHostError(url: URL): CarrelError {
  return new CarrelError(
    "forbidden",
    `${url.hostname} is a private address: to allow it, the operator adds ${url.hostname}:${portOf(url)} to ` +
      "the allowed hosts at /operator/network, or to CARREL_ALLOW_HOSTS.",
  );
}

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}
