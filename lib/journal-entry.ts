import { z } from "zod";

export const FIRST_PREVIOUS_HASH = "0".repeat(64);

/** One line of an exported journal. `hash` is SHA-256 over the RFC 8785 form of the rest, less `signature`. */
export const journalLineSchema = z.looseObject({
  workspaceId: z.string(),
  seq: z.int(),
  previous: z.string(),
  /** The Ed25519 public key that signs `hash`, in hex. */
  key: z.string().regex(/^[0-9a-f]{64}$/),
  hash: z.string(),
  signature: z.string(),
});
