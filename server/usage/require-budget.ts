import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";
import { describeStanding, loadNames } from "./describe-limit";
import { loadMonth, standingsFor } from "./limits";

/** Before a run on a model starts, and before each of its steps. Nothing is reserved, so calls under way can overshoot. */
export async function requireBudget(db: Db, personId: string, agentId: string | null): Promise<void> {
  const reached = standingsFor(await loadMonth(db), personId, [agentId]).find(({ level }) => level === "reached");
  if (reached) throw new CarrelError("budget_reached", describeStanding(reached, await loadNames(db)));
}
