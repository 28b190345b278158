import { CarrelError } from "@/lib/errors";
import { deriveRootKey } from "@/lib/owner-key/seed";
import type { GrantTerms, SignedGrant } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { loadBiscuit } from "./load-biscuit";

export interface KeyedDataset {
  id: string;
  name: string;
  keyVersion: number;
  /** Null for one that is about to be created. */
  rootPublicKey: string | null;
}

export interface Signer {
  rootPublicKey: string;
  sign: (terms: GrantTerms) => SignedGrant;
}

/** Refuses unless the seed gives the very key that the server checks this dataset's grants with. */
export async function signerFor(seed: Uint8Array, dataset: KeyedDataset): Promise<Signer> {
  const { secretKey, publicKey } = deriveRootKey(seed, dataset.id, dataset.keyVersion);
  if (dataset.rootPublicKey !== null && dataset.rootPublicKey !== publicKey) {
    throw new CarrelError(
      "invalid_token",
      `"${dataset.name}" was not made with your owner key, so nothing was signed.`,
    );
  }
  const engine = await loadBiscuit();
  return { rootPublicKey: publicKey, sign: (terms) => signGrant(engine, secretKey, terms) };
}
