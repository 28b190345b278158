import { publish } from "../../platform/events";
import type { Operator } from "../../workspaces/operator";
import { operateOn, recordInBoth, refuseIfDeleting } from "./operate-on";

/** On the notice, sockets and downloads check who their caller is, and runs whether they may go on. */
export function setSuspended(operator: Operator, slug: string, suspended: boolean): Promise<void> {
  return operateOn(operator, slug, async (db, workspace) => {
    refuseIfDeleting(workspace);
    if (suspended === (workspace.suspendedAt !== null)) return;
    await db.workspace.updateMany({ data: { suspendedAt: suspended ? new Date() : null } });
    recordInBoth(db, workspace, { type: suspended ? "workspace.suspended" : "workspace.resumed" });
    await publish(db, { topic: "members" });
  });
}
