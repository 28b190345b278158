import { getPublicKey, hashes, sign, verify } from "@noble/ed25519";
import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { abytes, bytesToHex, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import canonicalize from "canonicalize";

// By default noble hashes with WebCrypto, which a page on a plain-HTTP address does not have.
hashes.sha512 = sha512;

export const SEED_BYTES = 32;

export interface RootKey {
  secretKey: Uint8Array;
  /** Raw, in hex. */
  publicKey: string;
}

export function newSeed(): Uint8Array {
  return randomBytes(SEED_BYTES);
}

/** A dataset's Ed25519 key. Every stored grant depends on this derivation staying as it is. */
export function deriveRootKey(seed: Uint8Array, datasetId: string, keyVersion: number): RootKey {
  return deriveKey(seed, `root-key/${keyVersion}/${datasetId}`);
}

/** Speaks for the seed itself, and for no dataset. */
export function deriveOwnKey(seed: Uint8Array): RootKey {
  return deriveKey(seed, "own-key");
}

function deriveKey(seed: Uint8Array, purpose: string): RootKey {
  const secretKey = derive(seed, purpose, 32);
  return { secretKey, publicKey: bytesToHex(getPublicKey(secretKey)) };
}

/** Signs the statement's canonical JSON. Give it a `purpose`, so that it cannot pass for another kind. */
export function signStatement({ secretKey }: RootKey, statement: object): string {
  return bytesToHex(sign(utf8ToBytes(canonicalize(statement) ?? ""), secretKey));
}

export function isSignedStatement(publicKey: string, statement: object, signature: string): boolean {
  const bytes = utf8ToBytes(canonicalize(statement) ?? "");
  return verify(hexToBytes(signature), bytes, hexToBytes(publicKey), { zip215: false });
}

/** Names a seed in public, as 32 hex digits, and reveals nothing of it. */
export function seedFingerprint(seed: Uint8Array): string {
  return bytesToHex(derive(seed, "fingerprint", 16));
}

function derive(seed: Uint8Array, purpose: string, length: number): Uint8Array {
  return hkdf(
    sha256,
    abytes(seed, SEED_BYTES, "seed"),
    utf8ToBytes("carrel/owner-key/1"),
    utf8ToBytes(purpose),
    length,
  );
}
