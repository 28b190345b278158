import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import { currentAdmin } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";
import { digestOf } from "../digest";
import { reviewDeferrals } from "../waits/wait-store";
import { requireValid } from "./check-texts";
import type { PolicyTexts } from "./current-policy";

export interface PolicyChange extends PolicyTexts {
  note: string;
  /** The version that was edited. Without it, whichever is in force is replaced. */
  basedOn?: number;
}

/** Adds a version, which holds from the next call on. */
export async function savePolicy({ cedar, rules, note, basedOn }: PolicyChange): Promise<{ version: number }> {
  const { personId: authorId } = currentAdmin();
  await requireValid({ cedar, rules });
  return inWorkspace(async (db) => {
    const { _max: latest } = await db.policyVersion.aggregate({ _max: { version: true } });
    const version = (basedOn ?? latest.version ?? 0) + 1;
    const data = { version, cedar, rules, note, authorId };
    const isNext = version === (latest.version ?? 0) + 1;
    if (!isNext || (await db.policyVersion.createMany({ data, skipDuplicates: true })).count === 0)
      throw new CarrelError("conflict", "Another admin has saved the policy meanwhile. Look at their version first.");
    record(db, { type: "policy.changed", version, digest: digestOf("", "policy", { cedar, rules }) });
    await reviewDeferrals(db);
    await publish(db, { topic: "policy" });
    return { version };
  });
}
