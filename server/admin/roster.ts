import { currentAdmin } from "../platform/actor";
import { inWorkspace } from "../platform/database";
import { site } from "../platform/site";
import type { MemberView } from "../workspaces/members";
import { withPerson } from "../workspaces/people";

export interface RosterEntry extends MemberView {
  status: "active" | "deactivated" | "left";
  joinedAt: string;
  removedAt: string | null;
  datasets: { id: string; name: string }[];
}

/** Everyone who is or was a member, with what they own. `canMail` says whether an invite can be sent by email. */
export async function readRoster(): Promise<{ members: RosterEntry[]; canMail: boolean }> {
  currentAdmin();
  const rows = await inWorkspace((db) =>
    db.member.findMany({
      include: { ...withPerson.select, datasets: { select: { id: true, name: true }, orderBy: { name: "asc" } } },
      orderBy: [{ person: { name: "asc" } }, { person: { email: "asc" } }],
    }),
  );
  const members = rows.map(({ person, role, createdAt, removedAt, hasLeft, datasets }): RosterEntry => {
    const status = !removedAt ? "active" : hasLeft ? "left" : "deactivated";
    return {
      ...person,
      role,
      status,
      joinedAt: createdAt.toISOString(),
      removedAt: removedAt?.toISOString() ?? null,
      datasets,
    };
  });
  return { members, canMail: site().mail !== undefined };
}
