import { deriveOwnKey, isSignedStatement, signStatement } from "./seed";
import type { WrappedSeed } from "./wrapped-seed";

/** Names the wrapping that is replaced, so that an old change cannot be played again. */
function statement(current: WrappedSeed, next: WrappedSeed): object {
  return { purpose: "carrel/rewrap/1", current, next };
}

/** Shows the server that a new wrapping comes from the seed's holder. A sign-in alone must not be able to destroy the key. */
export function signRewrap(seed: Uint8Array, current: WrappedSeed, next: WrappedSeed): string {
  return signStatement(deriveOwnKey(seed), statement(current, next));
}

export function isSignedRewrap(current: WrappedSeed, next: WrappedSeed, signature: string): boolean {
  const isSameSeed = next.publicKey === current.publicKey && next.fingerprint === current.fingerprint;
  return isSameSeed && isSignedStatement(current.publicKey, statement(current, next), signature);
}
