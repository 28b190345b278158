import { inMegabytes } from "@/lib/megabytes";
import type { Quotas } from "@/lib/quotas";
import type { Db } from "../platform/database";
import { monthlySpend } from "../usage/monthly-spend";
import { present } from "../workspaces/people";
import { quotasOf } from "../workspaces/quotas";
import { storageUsed } from "../workspaces/storage";

export interface QuotaUse {
  /** Those in force. */
  quotas: Quotas;
  use: Record<keyof Quotas, number>;
}

export async function readQuotaUse(db: Db): Promise<QuotaUse> {
  const { tokens, costMicros } = await monthlySpend(db);
  return {
    quotas: await quotasOf(db),
    use: {
      members: await db.member.count({ where: present }),
      storageMegabytes: inMegabytes(await storageUsed(db)),
      concurrentRuns: await db.run.count({ where: { status: "running" } }),
      monthlyTokens: tokens,
      monthlyCostCents: Math.round(costMicros / 10_000),
    },
  };
}
