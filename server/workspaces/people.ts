import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";

export interface PersonView {
  id: string;
  name: string;
  email: string;
}

/** For a Prisma `select` or `include` of a member: what every other member may know about them. */
export const withPerson = { select: { person: { select: { id: true, name: true, email: true } } } } as const;

/** For a Prisma `where` of members: those who have not been removed. */
export const present = { removedAt: null } as const;

function notAMember(): CarrelError {
  return new CarrelError("not_found", "That person is not a member of this workspace.");
}

export async function requireMember(db: Db, personId: string): Promise<PersonView> {
  const member = await db.member.findFirst({ where: { personId, ...present }, ...withPerson });
  if (!member) throw notAMember();
  return member.person;
}

export async function areMembers(db: Db, personIds: readonly string[]): Promise<boolean> {
  const distinct = [...new Set(personIds)];
  return (await db.member.count({ where: { personId: { in: distinct }, ...present } })) === distinct.length;
}

export async function requireMembers(db: Db, personIds: readonly string[]): Promise<void> {
  if (!(await areMembers(db, personIds))) throw notAMember();
}
