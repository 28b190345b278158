import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";

export interface PersonView {
  id: string;
  name: string;
  email: string;
}

/** For a Prisma `select` or `include` of a member: what every other member may know about them. */
export const withPerson = { select: { person: { select: { id: true, name: true, email: true } } } } as const;

export async function requireMember(db: Db, personId: string): Promise<PersonView> {
  const member = await db.member.findFirst({ where: { personId }, ...withPerson });
  if (!member) throw new CarrelError("not_found", "That person is not a member of this workspace.");
  return member.person;
}
