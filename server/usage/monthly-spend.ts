import type { Db } from "../platform/database";
import type { UsageDay } from "../platform/generated/client";

export interface Spend {
  tokens: number;
  /** Millionths of a dollar. A cent is 10,000. */
  costMicros: number;
}

type Sums = { [Key in keyof Pick<UsageDay, "inputTokens" | "outputTokens" | "costMicros">]: bigint | null };

const _sum = { inputTokens: true, outputTokens: true, costMicros: true } as const;

function spendIn({ inputTokens, outputTokens, costMicros }: Sums): Spend {
  return { tokens: Number(inputTokens) + Number(outputTokens), costMicros: Number(costMicros) };
}

/** The first day of this month, in UTC. */
export function thisMonth(): Date {
  return new Date(`${new Date().toISOString().slice(0, 7)}-01`);
}

/** What the transaction's workspace has spent on models this month. */
export async function monthlySpend(db: Db): Promise<Spend> {
  return spendIn((await db.usageDay.aggregate({ where: { day: { gte: thisMonth() } }, _sum }))._sum);
}

export type SpendShare = Spend & { personId: string; agentId: string };

/** The same, for each person with each agent. */
export async function monthlyShares(db: Db): Promise<SpendShare[]> {
  const groups = await db.usageDay.groupBy({ by: ["personId", "agentId"], where: { day: { gte: thisMonth() } }, _sum });
  return groups.map(({ personId, agentId, _sum: sums }) => ({ personId, agentId, ...spendIn(sums) }));
}
