import ipaddr from "ipaddr.js";
import { hasMixedScripts } from "@/lib/clean-text";

/** Completes "The parameter …". It never repeats the value. */
export class BadValue extends Error {}

function refuse(problem: string): never {
  throw new BadValue(problem);
}

/** Puts the parameter's name before a check's complaint. */
export function naming<T>(name: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof BadValue ? new BadValue(`${name} ${error.message}`) : error;
  }
}

/** Each check takes a cleaned value, and gives the one spelling that the policy sees and the tool gets. */

export function checkString(value: string): string {
  const [found] = /[;&|`$<>(){}[\]!*?~#\\'"]/.exec(value) ?? [];
  return found ? refuse(`must not hold the shell metacharacter ${found}`) : value;
}

export function checkHostName(value: string): string {
  const name = value.toLowerCase().replace(/\.$/, "");
  const labels = name.split(".");
  if (hasMixedScripts(name)) refuse("must not mix scripts in a host name");
  // A name in any other alphabet is punycode on the wire.
  if (/[^ -~]/.test(name) || labels.some((label) => label.startsWith("xn--")))
    refuse("must be a host name in ASCII, without punycode");
  const isName = name.length <= 253 && labels.every((label) => /^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/.test(label));
  // A URL parser reads a name that ends in a number as an IP address.
  if (!isName || /(^|\.)(\d+|0x[\da-f]*)$/.test(name)) refuse("must be a host name, such as example.com");
  return name;
}

function parseAddress(value: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  if (ipaddr.IPv4.isValidFourPartDecimal(value)) return ipaddr.IPv4.parse(value);
  if (!ipaddr.IPv6.isValid(value) || value.includes("%")) return undefined;
  const address = ipaddr.IPv6.parse(value);
  // Otherwise it would pass a policy on IPv4 ranges, and reach the same machine.
  return address.isIPv4MappedAddress() ? undefined : address;
}

export function checkIpAddress(value: string): string {
  return parseAddress(value)?.toString() ?? refuse("must be an IP address, such as 192.0.2.1 or 2001:db8::1");
}

export function checkCidr(value: string): string {
  const [, written = "", bits = ""] = /^(.*)\/(0|[1-9]\d{0,2})$/.exec(value) ?? [];
  const address = parseAddress(written);
  if (!address || Number(bits) > address.toByteArray().length * 8)
    refuse("must be a range of addresses, such as 192.0.2.0/24");
  return `${address.toString()}/${bits}`;
}

/** Also when it is percent-encoded, once or more, since whatever is called may decode it. */
export function refuseTraversal(path: string): void {
  const decoded = path.replace(/%(?:25)*(2e|2f|5c|00)/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  if (/(^|\/)\s*\.\.\s*([/;]|$)|[\\\0]/.test(decoded)) refuse("must not leave its folder, by .. or a backslash");
}

export function checkPath(value: string): string {
  refuseTraversal(value);
  if (/^\/|^(\.\/+)*(%(25)*2f|[a-z]:)/i.test(value)) refuse("must be a relative path");
  const segments = checkString(value)
    .split("/")
    .filter((segment) => segment !== "" && segment !== ".");
  return segments.join("/") || refuse("must name a file or folder");
}

export function checkUrl(value: string): string {
  // The parts are checked as they were written, since parsing hides punycode, odd addresses and traversal.
  const [, authority = "", path = ""] = /^https?:\/\/([^/?#]+)([^?#]*)/i.exec(value) ?? [];
  if (!authority || /[\s\\]/.test(value)) refuse("must be a web address that starts with http:// or https://");
  if (authority.includes("@")) refuse("must not hold a user name or password");
  const host = authority.replace(/:\d*$/, "");
  if (/^[\d.]+$|^\[/.test(host)) checkIpAddress(host.replace(/^\[(.*)\]$/, "$1"));
  else checkHostName(host);
  refuseTraversal(path);
  const url = URL.parse(value) ?? refuse("must be a web address");
  url.hostname = url.hostname.replace(/\.$/, "");
  return url.href;
}
