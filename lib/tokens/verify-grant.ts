import { CarrelError } from "../errors";
import type { BiscuitEngine } from "./biscuit-engine";
import { authorityBlock } from "./grammar";
import type { Terms } from "./grant-terms";
import { withToken } from "./open-token";

/**
 * Throws unless that key signed the token and it says exactly these terms, so that the terms can be stored and shown
 * in its place. Whether they are acceptable, or have expired, is the caller's question.
 */
export function verifyGrant(
  engine: BiscuitEngine,
  { terms, token }: { terms: Terms; token: string },
  rootPublicKey: string,
): { revocationId: string } {
  return withToken(engine, token, rootPublicKey, ({ blocks: [authority = [], ...appended], revocationIds }) => {
    const [revocationId] = revocationIds;
    if (revocationId === undefined || appended.length > 0 || !says(authority, terms)) {
      throw new CarrelError("invalid_token", "The token does not say the terms that came with it.");
    }
    return { revocationId };
  });
}

function says(statements: string[], terms: Terms): boolean {
  if (Date.parse(terms.expiresAt) % 1000 !== 0) return false;
  try {
    return statements.toSorted().join("\n") === authorityBlock(terms).sort().join("\n");
  } catch (error) {
    // No token can say terms that cannot be written.
    if (error instanceof CarrelError) return false;
    throw error;
  }
}
