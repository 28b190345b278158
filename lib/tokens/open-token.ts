import type { Biscuit } from "@biscuit-auth/biscuit-wasm";
import { CarrelError } from "../errors";
import type { BiscuitEngine, BiscuitLibrary } from "./biscuit-engine";
import { followsGrammar, readBlock } from "./grammar";
import { hasPlainEncoding } from "./token-bytes";

/** The largest grant, and room to narrow it. */
const MAX_TOKEN_LENGTH = 250_000;

export interface OpenToken {
  library: BiscuitLibrary;
  biscuit: Biscuit;
  /** The statements of each block. */
  blocks: string[][];
  /** One for each block, the grant's own first. */
  revocationIds: string[];
}

/**
 * The only way to a token's content. `work` runs once the size, the signatures and the grammar have passed, because an
 * evaluation cannot be stopped after it has begun. Whatever goes wrong inside Biscuit refuses the token.
 */
export function withToken<T>(
  engine: BiscuitEngine,
  token: string,
  rootPublicKey: string,
  work: (opened: OpenToken) => T,
): T {
  if (token.length > MAX_TOKEN_LENGTH) throw new CarrelError("invalid_token", "The token is too large.");
  const bytes = decode(token);
  if (!hasPlainEncoding(bytes)) throw outsideGrammar();
  try {
    return engine.use((library) => {
      const root = library.PublicKey.fromString(rootPublicKey, library.SignatureAlgorithm.Ed25519);
      const biscuit = library.Biscuit.fromBytes(bytes, root);
      const blocks = Array.from({ length: biscuit.countBlocks() }, (_, at) => readBlock(biscuit.getBlockSource(at)));
      if (!followsGrammar(blocks)) throw outsideGrammar();
      return work({ library, biscuit, blocks, revocationIds: biscuit.getRevocationIdentifiers().map(String) });
    });
  } catch (cause) {
    if (cause instanceof CarrelError) throw cause;
    throw new CarrelError("invalid_token", "The token is damaged, or was not signed with this dataset's key.", {
      cause,
    });
  }
}

/** Whether a token that was just written is small enough for `withToken` to open. */
export function withinLimits(token: string): boolean {
  return token.length <= MAX_TOKEN_LENGTH && hasPlainEncoding(decode(token));
}

function decode(token: string): Uint8Array {
  if (!/^(?:[\w-]{4})*(?:[\w-]{2}==|[\w-]{3}=)?$/.test(token)) throw outsideGrammar();
  const binary = atob(token.replaceAll("-", "+").replaceAll("_", "/"));
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}

function outsideGrammar(): CarrelError {
  return new CarrelError("invalid_token", "The token is not in the form of a Carrel grant.");
}
