import { type Db, inWorkspace } from "../platform/database";
import { logFailure } from "../platform/log";
import type { Charge } from "../usage/charge";
import { countUsage } from "../usage/ledger";
import { raiseAlerts } from "../usage/raise-alerts";
import type { ClaimedRun } from "./claimed-run";

/** It asks nothing of the run, which may have been cancelled or deleted during the call: the provider was paid anyway. */
async function store(db: Db, { id, personId, agent }: ClaimedRun, charge: Charge): Promise<void> {
  await db.run.updateMany({
    where: { id },
    data: {
      inputTokens: { increment: charge.inputTokens },
      outputTokens: { increment: charge.outputTokens },
      unpricedTokens: { increment: charge.unpricedTokens },
      costMicros: { increment: charge.costMicros },
    },
  });
  countUsage(db, { personId, agent }, charge);
}

async function noteStored(claimed: ClaimedRun, charge: Charge): Promise<void> {
  claimed.tokens += charge.inputTokens + charge.outputTokens;
  claimed.costMicros += charge.costMicros;
  // The next charge raises whatever this one could not, so a failure here need not cost the run its step.
  await raiseAlerts().catch((error: unknown) => logFailure("warning of a budget", error));
}

/** Counts a provider call that leaves no step. */
export async function meterCall(claimed: ClaimedRun, charge: Charge): Promise<void> {
  await inWorkspace((db) => store(db, claimed, charge));
  await noteStored(claimed, charge);
}

/** Counts a provider call in the transaction that keeps its step, or by itself if that fails. */
export async function meterStep(
  claimed: ClaimedRun,
  charge: Charge,
  keep: Parameters<ClaimedRun["write"]>[0],
): Promise<void> {
  try {
    await claimed.write(async (db, run) => {
      await keep(db, run);
      await store(db, claimed, charge);
    });
  } catch (error) {
    await meterCall(claimed, charge);
    throw error;
  }
  await noteStored(claimed, charge);
}
