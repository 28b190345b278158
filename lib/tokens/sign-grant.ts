import { CarrelError } from "../errors";
import type { BiscuitEngine } from "./biscuit-engine";
import { authorityBlock } from "./grammar";
import { envelopeTermsSchema, expiryAfter, grantTermsSchema, type Terms, tokenSchema } from "./grant-terms";
import { withinLimits } from "./open-token";

/**
 * Signs a grant or an envelope, on the owner's device (P2). The terms come back as signed, with the expiry rounded down
 * to a whole second.
 */
export function signGrant<Given extends Terms>(
  engine: BiscuitEngine,
  rootSecretKey: Uint8Array,
  terms: Given,
): { terms: Given; token: string } {
  const [kind, schema] = "holderIds" in terms ? ["envelope", envelopeTermsSchema] : ["grant", grantTermsSchema];
  const [problem] = schema.safeParse(terms).error?.issues ?? [];
  if (problem) {
    throw new CarrelError("invalid_input", `The ${kind}'s ${problem.path.join(".")} is not valid: ${problem.message}.`);
  }
  const source = authorityBlock(terms).join("\n");
  const token = engine.use(({ Biscuit, PrivateKey, SignatureAlgorithm }) => {
    const builder = Biscuit.builder();
    builder.addCode(source);
    return builder.build(PrivateKey.fromBytes(rootSecretKey, SignatureAlgorithm.Ed25519)).toBase64();
  });
  if (!tokenSchema.safeParse(token).success || !withinLimits(token)) {
    throw new CarrelError("too_large", `The ${kind} is too large to sign. List fewer or shorter values in its scope.`);
  }
  return { terms: { ...terms, expiresAt: expiryAfter(0, new Date(terms.expiresAt)) }, token };
}
