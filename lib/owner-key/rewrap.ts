import { sign, verify } from "@noble/ed25519";
import { bytesToHex, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import canonicalize from "canonicalize";
import { deriveOwnKey } from "./seed";
import type { WrappedSeed } from "./wrapped-seed";

/** Names the wrapping that is replaced, so that an old change cannot be played again. */
function statement(current: WrappedSeed, next: WrappedSeed): Uint8Array {
  return utf8ToBytes(canonicalize({ purpose: "carrel/rewrap/1", current, next }) ?? "");
}

/** Shows the server that a new wrapping comes from the seed's holder. A sign-in alone must not be able to destroy the key. */
export function signRewrap(seed: Uint8Array, current: WrappedSeed, next: WrappedSeed): string {
  return bytesToHex(sign(statement(current, next), deriveOwnKey(seed).secretKey));
}

export function isSignedRewrap(current: WrappedSeed, next: WrappedSeed, signature: string): boolean {
  const isSameSeed = next.publicKey === current.publicKey && next.fingerprint === current.fingerprint;
  return (
    isSameSeed &&
    verify(hexToBytes(signature), statement(current, next), hexToBytes(current.publicKey), { zip215: false })
  );
}
