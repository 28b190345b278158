import { CarrelError } from "@/lib/errors";
import { toDollars, toMicros } from "@/lib/usage/money";
import type { Prices } from "@/lib/usage/prices";
import type { Model } from "../platform/generated/client";

type Stored = Pick<Model, keyof Prices>;

/** The columns for what an admin entered, with those that `saved` keeps. */
export function resolvePrices(entered: Partial<Prices>, saved?: Stored): Stored {
  const stored = (key: keyof Prices): number | null => {
    const price = entered[key];
    return price === undefined ? (saved?.[key] ?? null) : price && toMicros(price);
  };
  const [inputPrice, outputPrice] = [stored("inputPrice"), stored("outputPrice")];
  if ((inputPrice === null) !== (outputPrice === null))
    throw new CarrelError("invalid_input", "Give a price for both input and output tokens, or for neither.");
  return { inputPrice, outputPrice, embeddingPrice: stored("embeddingPrice") };
}

export function pricesOf({ inputPrice, outputPrice, embeddingPrice }: Stored): Prices {
  return {
    inputPrice: inputPrice && toDollars(inputPrice),
    outputPrice: outputPrice && toDollars(outputPrice),
    embeddingPrice: embeddingPrice && toDollars(embeddingPrice),
  };
}
