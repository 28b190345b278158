import type { Extent } from "../../admin/export/contents";
import { zipWorkspace } from "../../admin/export/zip-workspace";
import { iterateAs } from "../../platform/actor";
import type { Operator } from "../../workspaces/operator";
import { operateOn, recordInBoth, refuseIfDeleting } from "./operate-on";

async function beginExport(operator: Operator, slug: string, extent: Extent): Promise<AsyncGenerator<Buffer, void>> {
  const workspaceId = await operateOn(operator, slug, (db, workspace) => {
    refuseIfDeleting(workspace);
    recordInBoth(db, workspace, { type: "workspace.exported", extent });
    return Promise.resolve(workspace.id);
  });
  return iterateAs({ kind: "system", workspaceId, operator: operator ?? {} }, zipWorkspace(extent));
}

/** What an admin would get. A suspended workspace can be exported too. */
export function exportShared(operator: Operator, slug: string): Promise<AsyncGenerator<Buffer, void>> {
  return beginExport(operator, slug, "shared");
}

/** Only for a command on the server's machine, whose caller has the database anyway. No route may call it (P2). */
export function exportEverything(slug: string): Promise<AsyncGenerator<Buffer, void>> {
  return beginExport(null, slug, "everything");
}
