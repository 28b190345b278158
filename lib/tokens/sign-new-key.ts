import { deriveRootKey } from "../owner-key/seed";
import type { BiscuitEngine } from "./biscuit-engine";
import type { Terms } from "./grant-terms";
import { signGrant } from "./sign-grant";

/** What a dataset's next root key must sign: all that the present one signed and that is still live. */
export interface KeyPlan {
  keyVersion: number;
  items: { id: string; isOwn: boolean; terms: Terms }[];
}

export interface NewKey {
  datasetId: string;
  rootPublicKey: string;
  /** The version that the key was derived for. */
  keyVersion: number;
  /** One for each item of the plan. */
  tokens: { id: string; token: string }[];
}

/** For a rotation or a handover, on the device of whoever will own the dataset. */
export function signNewKey(engine: BiscuitEngine, seed: Uint8Array, datasetId: string, plan: KeyPlan): NewKey {
  const { keyVersion, items } = plan;
  const { secretKey, publicKey } = deriveRootKey(seed, datasetId, keyVersion);
  const tokens = items.map(({ id, terms }) => ({ id, token: signGrant(engine, secretKey, terms).token }));
  return { datasetId, rootPublicKey: publicKey, keyVersion, tokens };
}
