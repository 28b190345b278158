import { CarrelError } from "@/lib/errors";
import { covers, type Label } from "@/lib/labels/label";
import { destinationCovers } from "../access/allowances";
import { clearanceFor } from "../access/clearance";
import { requireRoom } from "../access/room-access";
import type { Model } from "../platform/generated/client";
import { areMembers } from "../workspaces/people";
import { refuseIfSuspended } from "../workspaces/suspension";
import type { ClaimedRun } from "./claimed-run";
import { accessToAsk } from "./create-run";
import { blockOf } from "./run-store";

export const NOT_A_MEMBER = "The asker is no longer a member of this workspace.";

export interface Standing {
  label: Label;
  /** Null for the built-in analyst. */
  model: Model | null;
  requestId: string | null;
}

/**
 * Before each step: the person and the model must still be cleared for all that the run has read (P3, P6). The model
 * that was checked is the one to call, so that an admin's change cannot fall between the two.
 */
export function checkRun(claimed: ClaimedRun): Promise<Standing> {
  return claimed.write(async (db, run) => {
    await refuseIfSuspended(db);
    if (!(await areMembers(db, [run.personId]))) {
      throw new CarrelError("forbidden", NOT_A_MEMBER);
    }
    if (await db.room.count({ where: { id: run.roomId, trashedAt: { not: null } } })) {
      throw new CarrelError("conflict", "The room was put in the trash during the run.");
    }
    const block = await blockOf(db, run);
    const needed = accessToAsk(block);
    await requireRoom(db, run.roomId, needed).catch((error: unknown) => {
      throw error instanceof CarrelError
        ? new CarrelError(
            "forbidden",
            `The asker is no longer ${needed === "editor" ? "an" : "a"} ${needed} of this room.`,
          )
        : error;
    });
    const { label } = block.content;
    if (!covers(await clearanceFor(db, run.personId, [label]), label)) {
      throw new CarrelError("access_denied", "The asker's access to what this run had read has ended.");
    }
    const chosen = claimed.agent.model;
    const model =
      chosen && (await db.model.findFirst({ where: { id: chosen.id, addressVersion: chosen.addressVersion } }));
    if (chosen && !model)
      throw new CarrelError("conflict", "The agent's model was changed or removed during the run. Ask again.");
    if (!(await destinationCovers(db, model, label))) {
      throw new CarrelError("access_denied", "What this run had read is no longer allowed for the agent's model.");
    }
    return { label, model, requestId: run.requestId };
  });
}
