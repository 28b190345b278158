import { CarrelError } from "../errors";
import type { BiscuitEngine } from "./biscuit-engine";
import { followsGrammar, restrictionBlock, type Restrictions } from "./grammar";
import { withinLimits, withToken } from "./open-token";
import { MAX_BLOCKS } from "./token-bytes";

/** Appends one block of checks. Every earlier check still holds, so no restriction can widen the token (P3). */
export function narrowToken(
  engine: BiscuitEngine,
  token: string,
  rootPublicKey: string,
  restrictions: Restrictions,
): string {
  const checks = restrictionBlock(restrictions);
  return withToken(engine, token, rootPublicKey, ({ library, biscuit, blocks }) => {
    if (blocks.length >= MAX_BLOCKS) {
      throw new CarrelError("too_large", `A token can be narrowed at most ${MAX_BLOCKS - 1} times.`);
    }
    const block = new library.BlockBuilder();
    block.addCode(checks.join("\n"));
    const narrowed = biscuit.appendBlock(block).toBase64();
    if (!withinLimits(narrowed) || !followsGrammar([...blocks, checks])) {
      throw new CarrelError("too_large", "The narrowed token is too large. Use fewer conditions or values.");
    }
    return narrowed;
  });
}
