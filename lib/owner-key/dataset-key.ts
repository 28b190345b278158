import { CarrelError } from "../errors";
import { deriveRootKey, type RootKey } from "./seed";

export interface KeyedDataset {
  id: string;
  name: string;
  keyVersion: number;
  /** Null for one that is about to be created. */
  rootPublicKey: string | null;
}

/** Refuses unless the seed gives the very key that the server checks this dataset's grants with. */
export function rootKeyOf(seed: Uint8Array, { id, name, keyVersion, rootPublicKey }: KeyedDataset): RootKey {
  const key = deriveRootKey(seed, id, keyVersion);
  if (rootPublicKey === null || rootPublicKey === key.publicKey) return key;
  throw new CarrelError("invalid_token", `"${name}" was not made with your owner key, so nothing was signed.`);
}
