import type { Db } from "../../platform/database";
import type { CallWait } from "../../platform/generated/client";
import { withPerson } from "../../workspaces/people";
import { type Need, needsOf } from "./wait-store";

interface Named {
  id: string;
  name: string;
}

export interface WaitView {
  id: string;
  kind: CallWait["kind"];
  status: CallWait["status"];
  reasons: string[];
  /** Each approval that the call needs. Any one of its `people` can give it. */
  needs: { as: Need["as"]; people: Named[]; approvedBy: Named | null }[];
  decidedBy: Named | null;
  note: string | null;
  createdAt: string;
  expiresAt: string;
  endedAt: string | null;
}

/** The job that ends a wait comes a moment after its time. */
export function waitStatusNow({ status, expiresAt }: CallWait): CallWait["status"] {
  return status === "open" && expiresAt <= new Date() ? "expired" : status;
}

/** Looks up the people of all these waits at once. A view is for a reader who covers its call's label. */
export async function waitViewer(db: Db, waits: CallWait[]): Promise<(wait: CallWait) => WaitView> {
  const ids = [...new Set(waits.flatMap(({ approverIds }) => approverIds))];
  const members = ids.length > 0 ? await db.member.findMany({ where: { personId: { in: ids } }, ...withPerson }) : [];
  const names = new Map(members.map(({ person }) => [person.id, person.name]));
  const named = (id: string): Named => ({ id, name: names.get(id) ?? "A former member" });
  return (wait) => ({
    id: wait.id,
    kind: wait.kind,
    status: waitStatusNow(wait),
    reasons: wait.reasons,
    needs: needsOf(wait).map(({ as, personIds, approvedById }) => ({
      as,
      people: personIds.map(named),
      approvedBy: approvedById ? named(approvedById) : null,
    })),
    decidedBy: wait.decidedById ? named(wait.decidedById) : null,
    note: wait.note,
    createdAt: wait.createdAt.toISOString(),
    expiresAt: wait.expiresAt.toISOString(),
    endedAt: wait.endedAt?.toISOString() ?? null,
  });
}
