import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { NONCE_HEADER } from "@/lib/api-headers";

const POLICY = "content-security-policy";
const UNUSED_FEATURES = ["camera", "display-capture", "geolocation", "microphone", "midi", "payment", "usb"];

const EVERY_ANSWER = Object.entries({
  // Whatever is not a page may hold people's bytes, and comes from the pages' own origin. So it must never run.
  [POLICY]: "sandbox; default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "permissions-policy": UNUSED_FEATURES.map((feature) => `${feature}=()`).join(", "),
  // Set-up and invite links hold a secret, which must not travel on to another site.
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
});

export function setSecurityHeaders(response: ServerResponse, siteUrl: string): void {
  for (const [name, value] of EVERY_ANSWER) response.setHeader(name, value);
  // Not for subdomains, which may be other services.
  if (siteUrl.startsWith("https:")) response.setHeader("strict-transport-security", "max-age=31536000");
}

/** The same on every page, since a tab keeps the policy of the first one that it loaded. */
function pagePolicy(nonce: string, siteUrl: string): string {
  return [
    "default-src 'none'",
    // Biscuit, which signs grants, is WebAssembly.
    `script-src 'nonce-${nonce}' 'strict-dynamic' 'wasm-unsafe-eval'`,
    // Plot and sonner add style elements that take no nonce, and the editor and Radix write style attributes.
    "style-src 'self' 'unsafe-inline'",
    // A room shows an image from another site once its reader asks. One icon is drawn in the style sheet.
    `img-src 'self' data: https:${siteUrl.startsWith("https:") ? "" : " http:"}`,
    "font-src 'self'",
    // Older Safari does not take a socket for 'self'. A policy has no way to write an IPv6 address.
    `connect-src 'self'${siteUrl.includes("[") ? "" : ` ${siteUrl.replace(/^http/, "ws")}`}`,
    // These would otherwise follow script-src.
    "worker-src 'none'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** Next finds the nonce for its own scripts in the request's policy, so both headers replace whatever the caller sent. */
export function setPagePolicy(request: IncomingMessage, response: ServerResponse, siteUrl: string): void {
  const nonce = randomBytes(18).toString("base64");
  const policy = pagePolicy(nonce, siteUrl);
  Object.assign(request.headers, { [POLICY]: policy, [NONCE_HEADER]: nonce });
  response.setHeader(POLICY, policy);
}
