import pluralize from "pluralize";
import { CarrelError } from "@/lib/errors";
import { countWorkspacesCreatedBy } from "../platform/before-workspace";
import { type Db, inInstallation } from "../platform/database";
import { readSetting } from "../platform/settings";
import { site } from "../platform/site";
import { requireRealEmail } from "./account";
import { inEachWorkspaceOf } from "./each-workspace";
import { present } from "./people";
import { SIGN_ON_RULES } from "./sign-on-rules";

/** Whether the operator's rule includes this person. Their limit is checked when they try. */
export async function mayCreateWorkspace(personId: string): Promise<boolean> {
  const { isOperator } = await inInstallation((db) => db.person.findUniqueOrThrow({ where: { id: personId } }));
  const { createWorkspace } = await inInstallation((db) => readSetting(db, SIGN_ON_RULES));
  if (isOperator || createWorkspace === "anyone") return true;
  if (createWorkspace === "operator") return false;
  const where = { personId, role: "admin", ...present, workspace: { suspendedAt: null } } as const;
  return (await inEachWorkspaceOf(personId, (db) => db.member.count({ where }))).includes(1);
}

/** Each workspace has quotas of its own, so the number of them is a quota too. The operator has no limit. */
export async function requireRoomForWorkspace(db: Db, personId: string): Promise<void> {
  const { isOperator, email, emailVerifiedAt } = await db.person.findUniqueOrThrow({ where: { id: personId } });
  if (isOperator) return;
  requireRealEmail(email);
  // An admin can invite any number of made-up addresses, each of which would have a limit of its own.
  if (!emailVerifiedAt && site().mail)
    throw new CarrelError("forbidden", "Verify your email address before you create a workspace.");
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`workspaces of ${personId}`}, 0))`;
  const { workspacesPerPerson } = await readSetting(db, SIGN_ON_RULES);
  if ((await countWorkspacesCreatedBy(db, personId)) < workspacesPerPerson) return;
  throw new CarrelError(
    "conflict",
    `Each person may create ${pluralize("workspace", workspacesPerPerson, true)} on this server. Ask its operator for more.`,
  );
}
