import { covers, type Label } from "@/lib/labels/label";
import { clearancesFor } from "../../access/clearance";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { present } from "../../workspaces/people";
import { Denial } from "../denial";
import type { Approver } from "../policy/annotations";
import type { Need } from "./wait-store";

/** Why a call must be approved, and by whom. */
export interface Ask {
  approver: Approver;
  /** The room whose owner is meant, when it is not the run's own. */
  roomId?: string;
  reason: string;
  timeoutSeconds?: number;
}

async function candidates(db: Db, { approver, roomId }: Ask, ownRoomId: string): Promise<string[]> {
  if (approver === "asker") return [currentMember().personId];
  const where = approver === "admin" ? { role: approver } : { ownedRooms: { some: { id: roomId ?? ownRoomId } } };
  const members = await db.member.findMany({ where: { ...where, ...present }, orderBy: { personId: "asc" } });
  return members.map(({ personId }) => personId);
}

const NOBODY: Record<Approver, string> = {
  asker: "the asker is not",
  "room-owner": "the room's owner is not",
  admin: "no admin is",
};

/** An approver is shown the call, so only those who cover its label can be asked (P2). */
export async function findNeeds(db: Db, asks: Ask[], label: Label, roomId: string): Promise<Need[]> {
  const needs = new Map<string, Need>();
  for (const ask of asks) {
    const people = await candidates(db, ask, roomId);
    const clearance = await clearancesFor(db, people, [label]);
    const personIds = people.filter((personId) => covers(clearance(personId), label));
    if (personIds.length === 0) {
      const message = `This call needs approval, and ${NOBODY[ask.approver]} cleared for what the run has read.`;
      throw new Denial("approver", `${message} ${ask.reason}`);
    }
    needs.set(`${ask.approver} ${personIds.join()}`, { as: ask.approver, personIds });
  }
  return [...needs.values()];
}
