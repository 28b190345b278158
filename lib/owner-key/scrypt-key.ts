import { scryptAsync } from "@noble/hashes/scrypt.js";

const KEY_BYTES = 32;

/** Called as scrypt works in a browser, with the share that is done, from 0 to 1. */
export type OnProgress = (done: number) => void;

/** Node's own scrypt gives the same bytes sooner, and off the thread that serves requests. */
export function scryptKey(
  secret: Uint8Array,
  salt: Uint8Array,
  cost: { N: number; r: number; p: number },
  onProgress?: OnProgress,
): Promise<Uint8Array> {
  // Not an import, which the pages' bundler would follow.
  const node = (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.("node:crypto");
  if (!node) return scryptAsync(secret, salt, { ...cost, dkLen: KEY_BYTES, onProgress });
  return new Promise((resolve, reject) => {
    node.scrypt(secret, salt, KEY_BYTES, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
