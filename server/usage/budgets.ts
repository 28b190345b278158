import { CarrelError } from "@/lib/errors";
import { type BudgetSettings, DEFAULT_WARN_PERCENT } from "@/lib/usage/budget";
import { record } from "../journal/record";
import { currentAdmin } from "../platform/actor";
import { type Db, inWorkspace } from "../platform/database";
import { publish } from "../platform/events";
import type { Budget } from "../platform/generated/client";
import { requireMember } from "../workspaces/people";
import { raiseAlerts } from "./raise-alerts";

async function announce(db: Db, type: "budget.set" | "budget.removed", budget: Budget): Promise<void> {
  const { id: budgetId, scope, subjectId, unit, amount, warnPercent } = budget;
  record(db, {
    ...{ type, budgetId, scope, unit, warnPercent },
    amount: Number(amount),
    personId: scope === "person" ? subjectId : null,
    agentId: scope === "agent" ? subjectId : null,
  });
  await publish(db, { topic: "budgets" });
}

/** There is one budget for each subject in each unit, and setting it again replaces it. */
export async function setBudget({ scope, unit, amount, warnPercent, ...of }: BudgetSettings): Promise<{ id: string }> {
  const { workspaceId } = currentAdmin();
  const subjectId = of.subjectId ?? "";
  const { id } = await inWorkspace(async (db) => {
    if (scope === "person") await requireMember(db, subjectId);
    // Held, so that an agent that is being removed leaves no budget behind.
    if (scope === "agent" && !(await db.$executeRaw`SELECT FROM "Agent" WHERE id = ${subjectId} FOR KEY SHARE`))
      throw new CarrelError("not_found", "That agent does not exist.");
    const key = { workspaceId, scope, subjectId, unit };
    const budget = await db.budget.upsert({
      where: { workspaceId_scope_subjectId_unit: key },
      create: { ...key, amount, warnPercent: warnPercent ?? DEFAULT_WARN_PERCENT },
      update: { amount, warnPercent },
    });
    await announce(db, "budget.set", budget);
    return budget;
  });
  await raiseAlerts();
  return { id };
}

export async function removeBudget(id: string): Promise<void> {
  currentAdmin();
  if (id.startsWith("quota-")) throw new CarrelError("forbidden", "Only the server’s operator can change a quota.");
  await inWorkspace(async (db) => {
    const budget = await db.budget.findUnique({ where: { id } });
    if (!budget || (await db.budget.deleteMany({ where: { id } })).count === 0)
      throw new CarrelError("not_found", "That budget does not exist.");
    await announce(db, "budget.removed", budget);
  });
  // A person who loses their own budget falls under the one for each person.
  await raiseAlerts();
}

export async function removeBudgetsOfAgent(db: Db, agentId: string): Promise<void> {
  const where = { scope: "agent", subjectId: agentId } as const;
  for (const budget of await db.budget.findMany({ where })) await announce(db, "budget.removed", budget);
  await db.budget.deleteMany({ where });
}
