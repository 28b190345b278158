import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { bytesToHex, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { CarrelError } from "../errors";
import { type OnProgress, scryptKey } from "./scrypt-key";
import { deriveOwnKey, seedFingerprint } from "./seed";
import { type WrappedSeed, wrappedSeedSchema } from "./wrapped-seed";

export const MIN_PASSPHRASE_LENGTH = 8;

export async function wrapSeed(seed: Uint8Array, passphrase: string, onProgress?: OnProgress): Promise<WrappedSeed> {
  if (Array.from(passphrase.normalize("NFKC")).length < MIN_PASSPHRASE_LENGTH) {
    throw new CarrelError("invalid_input", `The passphrase needs at least ${MIN_PASSPHRASE_LENGTH} characters.`);
  }
  const header: Omit<WrappedSeed, "ciphertext"> = {
    version: 1,
    fingerprint: seedFingerprint(seed),
    publicKey: deriveOwnKey(seed).publicKey,
    scrypt: { logN: 17, r: 8, p: 1, salt: bytesToHex(randomBytes(16)) },
    nonce: bytesToHex(randomBytes(24)),
  };
  const cipher = await cipherFor(header, passphrase, onProgress);
  return { ...header, ciphertext: bytesToHex(cipher.encrypt(seed)) };
}

export async function unwrapSeed(
  wrapped: WrappedSeed,
  passphrase: string,
  onProgress?: OnProgress,
): Promise<Uint8Array> {
  if (!wrappedSeedSchema.safeParse(wrapped).success) {
    throw new CarrelError("invalid_input", "The stored owner key is damaged. Restore it from your recovery file.");
  }
  const cipher = await cipherFor(wrapped, passphrase, onProgress);
  try {
    return cipher.decrypt(hexToBytes(wrapped.ciphertext));
  } catch (cause) {
    throw new CarrelError("wrong_passphrase", "That passphrase does not unlock your owner key.", { cause });
  }
}

async function cipherFor(
  { version, fingerprint, scrypt: { logN, r, p, salt }, nonce }: Omit<WrappedSeed, "ciphertext">,
  passphrase: string,
  onProgress: OnProgress | undefined,
): Promise<ReturnType<typeof xchacha20poly1305>> {
  // Keyboards differ in the code points that they give for the same letter.
  const typed = utf8ToBytes(passphrase.normalize("NFKC"));
  const key = await scryptKey(typed, hexToBytes(salt), { N: 2 ** logN, r, p }, onProgress);
  return xchacha20poly1305(key, hexToBytes(nonce), utf8ToBytes(`carrel/wrapped-seed/${version}/${fingerprint}`));
}
