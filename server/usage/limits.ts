import { type BudgetScope, type BudgetUnit, DEFAULT_WARN_PERCENT } from "@/lib/usage/budget";
import { MICROS_PER_CENT } from "@/lib/usage/money";
import type { Db } from "../platform/database";
import { quotasOf } from "../workspaces/quotas";
import { monthlyShares, type SpendShare } from "./monthly-spend";

/** An admin's budget, or the operator's quota. */
export interface Limit {
  id: string;
  scope: BudgetScope | "quota";
  subjectId: string | null;
  unit: BudgetUnit;
  amount: number;
  warnPercent: number;
}

export type Level = "within" | "warning" | "reached";

/** A limit against this month's spend. A budget for each person has one for each of them. */
export interface Standing {
  limit: Limit;
  /** Set when it counts one person's spend. */
  personId: string | null;
  spent: number;
  level: Level;
}

export interface Month {
  /** The operator's come first: where several are reached, raising a budget would not help. */
  limits: Limit[];
  shares: SpendShare[];
}

export async function loadMonth(db: Db): Promise<Month> {
  const { monthlyTokens, monthlyCostCents } = await quotasOf(db);
  const quota = (unit: BudgetUnit, amount: number | null | undefined, scale = 1): Limit[] => {
    const common = { scope: "quota", subjectId: null, warnPercent: DEFAULT_WARN_PERCENT } as const;
    return typeof amount === "number" ? [{ id: `quota-${unit}`, ...common, unit, amount: amount * scale }] : [];
  };
  const budgets = await db.budget.findMany({ orderBy: [{ scope: "asc" }, { subjectId: "asc" }, { unit: "asc" }] });
  const limits = [
    ...quota("cost", monthlyCostCents, MICROS_PER_CENT),
    ...quota("tokens", monthlyTokens),
    ...budgets.map(({ id, scope, subjectId, unit, amount, warnPercent }) => ({
      ...{ id, scope, unit, warnPercent },
      subjectId: subjectId || null,
      amount: Number(amount),
    })),
  ];
  return { limits, shares: limits.length > 0 ? await monthlyShares(db) : [] };
}

function standing(limit: Limit, shares: SpendShare[], personId: string | null): Standing {
  const spent = shares
    .filter((share) => share.personId === (personId ?? share.personId))
    .filter(({ agentId }) => limit.scope !== "agent" || agentId === limit.subjectId)
    .reduce((sum, share) => sum + (limit.unit === "cost" ? share.costMicros : share.tokens), 0);
  const isNear = spent * 100 >= limit.amount * limit.warnPercent;
  return { limit, personId, spent, level: spent >= limit.amount ? "reached" : isNear ? "warning" : "within" };
}

/** A budget for each person is measured for those given, apart from any who have their own in that unit. */
export function standingsOf({ limits, shares }: Month, personIds = shares.map(({ personId }) => personId)): Standing[] {
  return limits.flatMap((limit) => {
    if (limit.scope !== "each_person")
      return standing(limit, shares, limit.scope === "person" ? limit.subjectId : null);
    const exempt = limits.filter(({ scope, unit }) => scope === "person" && unit === limit.unit);
    return [...new Set(personIds)]
      .filter((personId) => !exempt.some(({ subjectId }) => subjectId === personId))
      .map((personId) => standing(limit, shares, personId));
  });
}

/** Those that hold for one person's runs of these agents. */
export function standingsFor(month: Month, personId: string, agentIds: (string | null)[]): Standing[] {
  return standingsOf(month, [personId]).filter(({ limit, personId: whose }) =>
    limit.scope === "agent" ? agentIds.includes(limit.subjectId) : (whose ?? personId) === personId,
  );
}
