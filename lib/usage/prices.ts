import { z } from "zod";
import { isWholeMicros } from "./money";

export const HIGHEST_PRICE = 2000;

const price = z
  .number()
  .min(0, "A price cannot be negative.")
  .max(HIGHEST_PRICE, `A price can be at most $${HIGHEST_PRICE} for a million tokens.`)
  .refine(isWholeMicros, "A price can have at most six decimals.")
  .nullish();

/** Dollars for a million tokens. Left out, a saved model keeps its own. Null removes it. */
export const pricesSchema = z.object({ inputPrice: price, outputPrice: price, embeddingPrice: price });
export type Prices = Record<keyof z.infer<typeof pricesSchema>, number | null>;

export function describePrices({ inputPrice, outputPrice }: Prices): string {
  if (inputPrice === null || outputPrice === null) return "No price";
  return `$${inputPrice} in, $${outputPrice} out per million tokens`;
}
