import type { Model } from "../platform/generated/client";

export interface Tokens {
  inputTokens: number;
  outputTokens: number;
}

/** What one provider call used, at the prices of its moment. */
export interface Charge extends Tokens {
  unpricedTokens: number;
  costMicros: number;
}

const MILLION = 1_000_000n;

/** Rounded up to a millionth of a dollar, so that no priced call is free. */
export function chargeFor(
  { inputTokens, outputTokens }: Tokens,
  { inputPrice, outputPrice }: Pick<Model, "inputPrice" | "outputPrice">,
): Charge {
  if (inputPrice === null || outputPrice === null)
    return { inputTokens, outputTokens, unpricedTokens: inputTokens + outputTokens, costMicros: 0 };
  const exact = BigInt(inputTokens) * BigInt(inputPrice) + BigInt(outputTokens) * BigInt(outputPrice);
  return { inputTokens, outputTokens, unpricedTokens: 0, costMicros: Number((exact + MILLION - 1n) / MILLION) };
}
