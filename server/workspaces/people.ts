import { CarrelError } from "@/lib/errors";
import { currentMember, type MemberActor, roleThrough } from "../platform/actor";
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

/** The role that the current member acts with now. A run or a socket may have bound its actor before a change. */
export async function roleNow(db: Db): Promise<MemberActor["role"]> {
  const { personId, via } = currentMember();
  const member = await db.member.findFirst({ where: { personId, ...present } });
  if (!member) throw new CarrelError("forbidden", "You are no longer a member of this workspace.");
  return roleThrough(via, member.role);
}

export async function requireAdminNow(db: Db): Promise<void> {
  if ((await roleNow(db)) !== "admin")
    throw new CarrelError("forbidden", "You are no longer an admin of this workspace.");
}

/** Before making a key or an invite, so that a deactivation or demotion at the same moment cannot miss it. */
export async function holdOwnMembership(db: Db): Promise<void> {
  await db.$executeRaw`SELECT FROM "Member" WHERE "personId" = ${currentMember().personId} FOR SHARE`;
  await roleNow(db);
}
