export const MICROS_PER_DOLLAR = 1_000_000;
export const MICROS_PER_CENT = 10_000;

/** Exact for an amount of at most six decimals. */
export function toMicros(dollars: number): number {
  return Math.round(dollars * MICROS_PER_DOLLAR);
}

export function toDollars(micros: number): number {
  return micros / MICROS_PER_DOLLAR;
}

export function isWholeMicros(dollars: number): boolean {
  return toDollars(toMicros(dollars)) === dollars;
}

/** To the cent, but an amount under a dollar keeps all its digits, so that a small cost never reads as none. */
export function formatCost(micros: number): string {
  const maximumFractionDigits = micros < MICROS_PER_DOLLAR ? 6 : 2;
  return toDollars(micros).toLocaleString("en", { style: "currency", currency: "USD", maximumFractionDigits });
}

/** A run's cost, or a sum of such, which says when tokens are missing from it. */
export function describeCost({ costMicros, unpricedTokens }: { costMicros: number; unpricedTokens: number }): string {
  if (unpricedTokens === 0) return formatCost(costMicros);
  if (costMicros === 0) return "No price";
  return `${formatCost(costMicros)}, and ${unpricedTokens.toLocaleString("en")} tokens with no price`;
}
