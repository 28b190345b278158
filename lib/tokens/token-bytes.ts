/**
 * Checks on a token's Protocol Buffers encoding, for what Biscuit's printed source leaves out or can be made to
 * misstate. The field numbers are those of the Biscuit specification's schema.
 */
const TOKEN = { authority: 2, blocks: 3, proof: 4 };
// Left out, and so refused: a third party's signature.
const SIGNED_BLOCK = { block: 1, nextKey: 2, signature: 3, version: 5 };
const PUBLIC_KEY = { algorithm: 1, key: 2 };
// Left out: context, rules, trust in other blocks, and public keys.
const BLOCK = { symbols: 1, version: 3, facts: 4, checks: 6 };
// Left out: the final signature of a sealed token, which could not be narrowed for a run.
const PROOF = { nextSecret: 1 };

export const MAX_BLOCKS = 16;
const MAX_PRINTED_BYTES = 32 * 1024 * 1024;
const SMALLEST_TERM_BYTES = 4;

class OutsideFormat extends Error {}

/** True when the token has only the parts that Carrel writes, and no name or string that could pass for Datalog. */
export function hasPlainEncoding(bytes: Uint8Array): boolean {
  try {
    const token = readMessage(bytes, TOKEN);
    for (const proof of token("proof")) readMessage(proof, PROOF);
    const signed = [...token("authority"), ...token("blocks")].map((each) => readMessage(each, SIGNED_BLOCK));
    for (const key of signed.flatMap((each) => each("nextKey"))) readMessage(key, PUBLIC_KEY);
    const blocks = signed.flatMap((each) => each("block")).map((block) => readMessage(block, BLOCK));
    const symbols = blocks.flatMap((block) => block("symbols"));
    // A long string is stored once, but printed wherever a term refers to it.
    const longestSymbol = symbols.reduce((most, symbol) => Math.max(most, symbol.length), 0);
    const statements = blocks.flatMap((block) => [...block("facts"), ...block("checks")]);
    const mostTerms = statements.reduce((sum, statement) => sum + statement.length, 0) / SMALLEST_TERM_BYTES;
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    return (
      blocks.length <= MAX_BLOCKS &&
      mostTerms * longestSymbol <= MAX_PRINTED_BYTES &&
      symbols.every((symbol) => /^[\w.%-]*$/.test(decoder.decode(symbol)))
    );
  } catch (error) {
    if (error instanceof OutsideFormat) return false;
    throw error;
  }
}

/** Gives every occurrence of a length-delimited field, by name. Integer fields are skipped. */
function readMessage<Name extends string>(
  bytes: Uint8Array,
  known: Record<Name, number>,
): (name: Name) => Uint8Array[] {
  const fields = new Map(Object.values<number>(known).map((number): [number, Uint8Array[]] => [number, []]));
  let offset = 0;
  const readVarint = (): number => {
    for (let value = 0, shift = 0; shift < 28; shift += 7) {
      const byte = bytes[offset++];
      if (byte === undefined) break;
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new OutsideFormat();
  };
  while (offset < bytes.length) {
    const [tag, value] = [readVarint(), readVarint()];
    const [occurrences, wireType] = [fields.get(tag >> 3), tag & 7];
    if (!occurrences) throw new OutsideFormat();
    if (wireType === 0) continue;
    if (wireType !== 2 || offset + value > bytes.length) throw new OutsideFormat();
    occurrences.push(bytes.subarray(offset, (offset += value)));
  }
  return (name) => fields.get(known[name]) ?? [];
}
