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
