import { z } from "zod";

export const FIRST_PREVIOUS_HASH = "0".repeat(64);

/** The last entry that a key signs. Its detail `nextKey` signs those that follow. */
export const KEY_ROTATED = "journal.key_rotated";

/** One line of an exported journal. `hash` is SHA-256 over the RFC 8785 form of the rest, less `signature`. */
export const journalLineSchema = z.object({
  workspaceId: z.string(),
  seq: z.int().min(1),
  previous: z.string(),
  /** The Ed25519 public key that signs `hash`, in hex. */
  key: z.string().regex(/^[0-9a-f]{64}$/),
  at: z.string(),
  type: z.string(),
  actor: z.record(z.string(), z.string()),
  details: z.record(z.string(), z.unknown()),
  hash: z.string(),
  signature: z.string(),
});
export type JournalLine = z.infer<typeof journalLineSchema>;
