import { z } from "zod";

const hex = (bytes: number): z.ZodString => z.string().regex(new RegExp(`^[0-9a-f]{${bytes * 2}}$`));

export const wrappedSeedSchema = z.strictObject({
  /** Version 1 is scrypt and XChaCha20-Poly1305. */
  version: z.literal(1),
  fingerprint: hex(16),
  /** Of the seed's own key, which signs a change of passphrase. */
  publicKey: hex(32),
  /** Bounded, so that a stored seed is never cheap to guess at and never takes more than 256 MB to open. */
  scrypt: z.strictObject({ logN: z.int().min(15).max(18), r: z.literal(8), p: z.int().min(1).max(4), salt: hex(16) }),
  nonce: hex(24),
  ciphertext: hex(48),
});
/** An owner's seed under their passphrase: the only form in which the server holds it (P2). */
export type WrappedSeed = z.infer<typeof wrappedSeedSchema>;
