import { record } from "../journal/record";
import { currentWorkspaceId, runAs } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import { mailAdmins } from "./budget-mail";
import { describeStanding, loadNames } from "./describe-limit";
import { loadMonth, type Standing, standingsOf } from "./limits";
import { thisMonth } from "./monthly-spend";

/** The amount is part of it, so that a budget that was raised warns again. */
export function alertKey({ limit, personId, level }: Standing): string {
  return [limit.id, limit.amount, personId ?? "all", level].join(" ");
}

async function raise(db: Db): Promise<void> {
  const due = standingsOf(await loadMonth(db)).filter(({ level }) => level !== "within");
  if (due.length === 0) return;
  const month = thisMonth();
  // Of two calls that cross a line together, one inserts the row. Sorted, so that they cannot wait for each other.
  const keys = due.map(alertKey).sort();
  const raised = await db.budgetAlert.createManyAndReturn({
    data: keys.map((key) => ({ month, key })),
    skipDuplicates: true,
  });
  if (raised.length === 0) return;
  const nameOf = await loadNames(db);
  for (const standing of due.filter((each) => raised.some(({ key }) => key === alertKey(each)))) {
    const { id: budgetId, scope, subjectId, unit, amount, warnPercent } = standing.limit;
    const isReached = standing.level === "reached";
    record(db, {
      type: isReached ? "budget.reached" : "budget.warned",
      ...{ budgetId, scope, unit, amount, warnPercent },
      personId: standing.personId,
      agentId: scope === "agent" ? subjectId : null,
    });
    await mailAdmins(db, isReached, describeStanding(standing, nameOf));
  }
  await publish(db, { topic: "budgets" });
}

/**
 * Tells of each limit that has passed its warning or been reached, once a month. It follows the commit of a charge, so
 * that it sees those made at the same moment. It acts as Carrel, so that the journal ties no amount to one run.
 */
export function raiseAlerts(): Promise<void> {
  return runAs({ kind: "system", workspaceId: currentWorkspaceId() }, () => inWorkspace(raise));
}
