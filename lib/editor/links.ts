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
