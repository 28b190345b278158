import { createHash } from "node:crypto";
import canonicalize from "canonicalize";

/** A value's RFC 8785 form, and its SHA-256 in hex. Throws on what that form cannot hold, such as half a surrogate pair. */
export function hashEntry(content: unknown): { body: string; hash: string } {
  const body = canonicalize(content) ?? "";
  return { body, hash: createHash("sha256").update(body).digest("hex") };
}
