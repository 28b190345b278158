const ALLOWED_PROTOCOLS = ["http:", "https:", "mailto:"];

/** Allows http, https, mailto and relative links. The address is read as a browser would, stray tabs and all. */
export function isAllowedLink(href: unknown): boolean {
  if (typeof href !== "string") return false;
  try {
    return ALLOWED_PROTOCOLS.includes(new URL(href, "https://relative.invalid").protocol);
  } catch {
    return false;
  }
}

/** An image's address is on the web, or relative. */
export function isAllowedImage(src: unknown): src is string {
  return typeof src === "string" && src !== "" && isAllowedLink(src) && !/^\s*mailto:/i.test(src);
}

/** Whether an address means a file that came with the document, and not a site or a place in the same document. */
export const isLocalAddress = (address: string): boolean => !/^\s*(?:$|[#?]|\/\/|[a-z][a-z\d+.-]*:)/i.test(address);
