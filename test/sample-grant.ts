import { deriveRootKey } from "@/lib/owner-key/seed";
import { authorizePlan, type Plan } from "@/lib/tokens/authorize-plan";
import { CarrelError } from "@/lib/errors";
import type { GrantTerms } from "@/lib/tokens/grant-terms";
import { signGrant } from "@/lib/tokens/sign-grant";
import { biscuit } from "@/server/platform/biscuit";

export const engine = biscuit();
export const ids = {
  workspaceId: "11111111-1111-4111-8111-111111111111",
  datasetId: "22222222-2222-4222-8222-222222222222",
  holderId: "33333333-3333-4333-8333-333333333333",
};
export const otherId = "44444444-4444-4444-8444-444444444444";
export const seed = Uint8Array.from({ length: 32 }, (_, at) => at);
export const root = deriveRootKey(seed, ids.datasetId, 1);
export const otherRoot = deriveRootKey(seed, ids.datasetId, 2);

export const terms: GrantTerms = {
  ...ids,
  fieldIds: ["f1", "f2", "f3"],
  scope: [],
  expiresAt: "2030-01-01T00:00:00.000Z",
};
export const plan: Plan = { ...ids, runId: null, now: new Date("2029-01-01T00:00:00Z"), fieldIds: ["f1"], scope: [] };

export function sign(changes: Partial<GrantTerms> = {}) {
  return signGrant(engine, root.secretKey, { ...terms, ...changes });
}

/** False for a refusal. Any other failure is thrown. */
export function allows(token: string, changes: Partial<Plan> = {}, publicKey = root.publicKey) {
  try {
    authorizePlan(engine, token, publicKey, { ...plan, ...changes });
    return true;
  } catch (error) {
    if (error instanceof CarrelError && error.code === "invalid_token") return false;
    throw error;
  }
}

/** Signs any Datalog with the root key, as an owner with their own tools could. */
export function signSource(source: string, parameters = {}) {
  return engine.use(({ Biscuit, PrivateKey, SignatureAlgorithm }) => {
    const builder = Biscuit.builder();
    builder.addCodeWithParameters(source, parameters, {});
    return builder.build(PrivateKey.fromBytes(root.secretKey, SignatureAlgorithm.Ed25519)).toBase64();
  });
}

/** Changes a token with Biscuit alone, as any holder could. */
export function rework(token: string, change) {
  return engine.use((library) => {
    const key = library.PublicKey.fromString(root.publicKey, library.SignatureAlgorithm.Ed25519);
    return change(library.Biscuit.fromBase64(token, key), library).toBase64();
  });
}

export function appendSource(token: string, source: string, parameters = {}) {
  return rework(token, (parsed, { BlockBuilder }) => {
    const block = new BlockBuilder();
    block.addCodeWithParameters(source, parameters, {});
    return parsed.appendBlock(block);
  });
}
