import { CarrelError } from "@/lib/errors";
import { runAs } from "../platform/actor";
import { type Db, inInstallation, inWorkspace } from "../platform/database";

/** The id under which the installation has a journal of its own, for what concerns no workspace or outlives one. */
export const INSTALLATION = "installation";

/** Null for a command on the server's machine. */
export type Operator = { personId: string } | null;

export async function requireOperator({ personId }: { personId: string }): Promise<void> {
  if ((await inInstallation((db) => db.person.count({ where: { id: personId, isOperator: true } }))) === 0)
    throw new CarrelError("forbidden", "Only the operator of this server can do that.");
}

/** One transaction in a workspace, or in `INSTALLATION`, whose journal entries name the operator. */
export function asOperatorIn<T>(operator: Operator, workspaceId: string, work: (db: Db) => Promise<T>): Promise<T> {
  return runAs({ kind: "system", workspaceId, operator: operator ?? {} }, () => inWorkspace(work));
}
