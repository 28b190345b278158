import { randomUUID } from "node:crypto";
import { z } from "zod";
import { CarrelError } from "@/lib/errors";
import { record } from "../../journal/record";
import type { Db } from "../../platform/database";
import { nameSchema } from "../../workspaces/account-fields";
import { insertNamedWorkspace, insertWorkspace, slugSchema } from "../../workspaces/create-workspace";
import { issueInvite } from "../../workspaces/invites";
import { addMember } from "../../workspaces/members";
import { asOperatorIn, INSTALLATION, type Operator } from "../../workspaces/operator";
import { present } from "../../workspaces/people";
import { refuseIfSuspended } from "../../workspaces/suspension";
import { operateOn, recordInInstallation } from "./operate-on";

export const newWorkspaceSchema = z.object({
  name: nameSchema,
  /** Without it, the first free one that the name gives. */
  slug: slugSchema.optional(),
  /** Whether the operator is its admin. Otherwise whoever opens the invite link is. */
  join: z.boolean().default(false),
});

async function inviteAdmin(db: Db, operator: Operator): Promise<string> {
  const createdById = operator?.personId ?? INSTALLATION;
  return (await issueInvite(db, { role: "admin", note: "The first admin", createdById })).url;
}

export function addWorkspace(
  operator: Operator,
  { name, slug: chosen, join }: z.infer<typeof newWorkspaceSchema>,
): Promise<{ slug: string; inviteUrl: string | null }> {
  return asOperatorIn(operator, randomUUID(), async (db) => {
    if (chosen && !(await insertWorkspace(db, chosen, name)))
      throw new CarrelError("conflict", `The slug "${chosen}" is taken. Choose another.`);
    const slug = chosen ?? (await insertNamedWorkspace(db, name));
    recordInInstallation(db, { type: "workspace.created", slug });
    if (!join || !operator) return { slug, inviteUrl: await inviteAdmin(db, operator) };
    await addMember(db, operator.personId, "admin");
    return { slug, inviteUrl: null };
  });
}

/** For a link that was lost or has expired, which stops working. Once anyone has joined, inviting is their business. */
export function inviteFirstAdmin(operator: Operator, slug: string): Promise<{ slug: string; inviteUrl: string }> {
  return operateOn(operator, slug, async (db) => {
    await refuseIfSuspended(db);
    const replaced = await db.$queryRaw<{ id: string }[]>`DELETE FROM "Invite" WHERE "usedAt" IS NULL RETURNING id`;
    if (await db.member.count({ where: present }))
      throw new CarrelError("conflict", "That workspace has members already. Its admins invite the others.");
    for (const { id } of replaced) record(db, { type: "invite.revoked", inviteId: id });
    return { slug, inviteUrl: await inviteAdmin(db, operator) };
  });
}
