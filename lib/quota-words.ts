import type { Quotas } from "./quotas";

export type QuotaName = keyof Quotas;

/** With no quota. It is below a server's 32 run workers and its 16 sandboxes, so some of each are left for others. */
export const DEFAULT_CONCURRENT_RUNS = 12;

interface QuotaWords {
  label: string;
  /** What a form's number counts. */
  unit: string;
  /** Stored units in one of those. */
  scale: number;
}

export const quotaWords: Record<QuotaName, QuotaWords> = {
  members: { label: "Members", unit: "", scale: 1 },
  storageMegabytes: { label: "Storage", unit: "MB", scale: 1 },
  concurrentRuns: { label: "Runs at once", unit: "", scale: 1 },
  monthlyTokens: { label: "Tokens a month", unit: "", scale: 1 },
  monthlyCostCents: { label: "Model spend a month", unit: "USD", scale: 100 },
};

export const quotaNames = Object.keys(quotaWords) as QuotaName[];

/** "250 MB", or "no limit". */
export function describeAmount(name: QuotaName, amount: number | null | undefined): string {
  if (typeof amount !== "number")
    return name === "concurrentRuns" ? `${DEFAULT_CONCURRENT_RUNS} (built in)` : "no limit";
  const { unit, scale } = quotaWords[name];
  return `${(amount / scale).toLocaleString("en", { minimumFractionDigits: Math.log10(scale) })} ${unit}`.trim();
}
