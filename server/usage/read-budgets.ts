import { dayOf } from "@/lib/usage/period";
import { currentAdmin, currentMember } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { describeStanding, loadNames, titleOf } from "./describe-limit";
import { type Level, type Limit, loadMonth, standingsFor, standingsOf } from "./limits";
import { thisMonth } from "./monthly-spend";
import { alertKey } from "./raise-alerts";

export interface BudgetView extends Limit {
  title: string;
  /** This month. For each person, that of whoever has spent most, who is `highest`. */
  spent: number;
  highest: string | null;
  level: Level;
}

/** With the operator's quotas, which an admin sees and cannot change. */
export function listBudgets(): Promise<BudgetView[]> {
  currentAdmin();
  return inWorkspace(async (db) => {
    const [month, nameOf] = [await loadMonth(db), await loadNames(db)];
    const standings = standingsOf(month).sort((a, b) => b.spent - a.spent);
    return month.limits.map((limit) => {
      const most = standings.find((standing) => standing.limit === limit);
      return {
        ...limit,
        title: titleOf(limit, nameOf),
        spent: most?.spent ?? 0,
        highest: limit.scope === "each_person" && most?.spent ? nameOf(most.personId) : null,
        level: most?.level ?? (limit.amount === 0 ? "reached" : "within"),
      };
    });
  });
}

export interface BudgetNotice {
  /** The same for as long as it says the same, so that a reader can put it away. */
  key: string;
  isReached: boolean;
  text: string;
}

/** An admin is told of every limit. Others are told of those on themselves, the workspace and the agents they have used. */
export function budgetNotices(): Promise<BudgetNotice[]> {
  const { personId, role } = currentMember();
  return inWorkspace(async (db) => {
    const month = await loadMonth(db);
    const agentIds = month.shares.filter((share) => share.personId === personId).map(({ agentId }) => agentId);
    const standings = role === "admin" ? standingsOf(month) : standingsFor(month, personId, agentIds);
    const due = standings.filter(({ level }) => level !== "within");
    if (due.length === 0) return [];
    const nameOf = await loadNames(db);
    return due.map((standing) => ({
      key: `${dayOf(thisMonth())} ${alertKey(standing)}`,
      isReached: standing.level === "reached",
      text: describeStanding(standing, nameOf),
    }));
  });
}
