import { type KeyedDataset, rootKeyOf } from "@/lib/owner-key/dataset-key";
import { signKeyChange, type Successor } from "@/lib/owner-key/key-change";
import type { Terms } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { type KeyPlan, type NewKey, signNewKey } from "@/lib/tokens/sign-new-key";
import { loadBiscuit } from "./load-biscuit";

export interface Signer {
  rootPublicKey: string;
  sign: <Given extends Terms>(terms: Given) => { terms: Given; token: string };
  signSuccessor: (successor: Successor) => string;
  signNewKey: (plan: KeyPlan) => NewKey;
}

export async function signerFor(seed: Uint8Array, dataset: KeyedDataset): Promise<Signer> {
  const key = rootKeyOf(seed, dataset);
  const engine = await loadBiscuit();
  return {
    rootPublicKey: key.publicKey,
    sign: (terms) => signGrant(engine, key.secretKey, terms),
    signSuccessor: (successor) => signKeyChange(key, dataset.id, successor),
    signNewKey: (plan) => signNewKey(engine, seed, dataset.id, plan),
  };
}
