import type { IncomingHttpHeaders } from "node:http";

/**
 * Whether a call that changes something, or opens a socket, may go on. A browser sends its cookie to us from any page,
 * so a call that rests on the cookie must come from one of ours. An API key is never sent unasked.
 */
export function originAllowed(headers: IncomingHttpHeaders, siteUrl: string): boolean {
  if (headers.origin === undefined) return headers.cookie === undefined || headers.authorization !== undefined;
  if (headers.origin === siteUrl) return true;
  // One server has several names (localhost, 127.0.0.1), and each name has its own cookies.
  return headers.origin === `${new URL(siteUrl).protocol}//${headers.host ?? ""}`;
}
