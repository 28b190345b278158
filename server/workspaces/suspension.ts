import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";

/** True also of one that has been deleted since its id was looked up. */
export async function isSuspended(db: Db): Promise<boolean> {
  return (await db.workspace.count({ where: { suspendedAt: null } })) === 0;
}

export async function refuseIfSuspended(db: Db): Promise<void> {
  if (await isSuspended(db)) throw new CarrelError("suspended", "The operator has suspended this workspace.");
}
