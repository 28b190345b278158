import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import { currentMember } from "../../platform/actor";
import { inWorkspace } from "../../platform/database";
import { publish } from "../../platform/events";

/** One's own, unless a caller who has checked the right says `anyone`. */
export function revokeAgentKey(agentKeyId: string, whose: "own" | "anyone" = "own"): Promise<void> {
  const where = { id: agentKeyId, ...(whose === "own" && { personId: currentMember().personId }) };
  return inWorkspace(async (db) => {
    const key = await db.agentKey.findFirst({ where });
    if (!key || (await db.agentKey.deleteMany({ where })).count === 0)
      throw new CarrelError(
        "not_found",
        whose === "own" ? "You have no such agent key." : "There is no such agent key.",
      );
    record(db, { type: "agent_key.revoked", agentKeyId, name: key.name, personId: key.personId });
    await publish(db, { topic: "keys" });
  });
}
