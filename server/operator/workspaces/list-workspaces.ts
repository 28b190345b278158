import { type Quotas, quotasSchema } from "@/lib/quotas";
import { type QuotaUse, readQuotaUse } from "../../admin/quota-use";
import { workspacesMatching } from "../../platform/before-workspace";
import type { Db } from "../../platform/database";
import type { Workspace } from "../../platform/generated/client";
import { asOperatorIn, type Operator } from "../../workspaces/operator";

export interface WorkspaceSummary extends QuotaUse {
  slug: string;
  name: string;
  status: "active" | "suspended" | "deleting";
  isSample: boolean;
  createdAt: string;
  /** Where they differ from the server's defaults. */
  ownQuotas: Quotas;
}

export async function summarise(db: Db, workspace: Workspace): Promise<WorkspaceSummary> {
  const { slug, name, suspendedAt, deletingAt, createdAt, quotas } = workspace;
  return {
    slug,
    name,
    status: deletingAt ? "deleting" : suspendedAt ? "suspended" : "active",
    isSample: (await db.sample.count()) > 0,
    createdAt: createdAt.toISOString(),
    ownQuotas: quotasSchema.parse(quotas),
    ...(await readQuotaUse(db)),
  };
}

async function summaryUnlessDeleted(operator: Operator, workspaceId: string): Promise<WorkspaceSummary[]> {
  try {
    return [
      await asOperatorIn(operator, workspaceId, async (db) => summarise(db, await db.workspace.findFirstOrThrow())),
    ];
  } catch (error) {
    if (await asOperatorIn(operator, workspaceId, (db) => db.workspace.count())) throw error;
    return [];
  }
}

/** By slug. `next` is the `after` of the following page. */
export async function listAllWorkspaces(
  operator: Operator,
  { search = "", after = "", limit }: { search?: string; after?: string; limit: number },
): Promise<{ workspaces: WorkspaceSummary[]; next: string | null }> {
  const ids = await workspacesMatching(search, after, limit + 1);
  const workspaces: WorkspaceSummary[] = [];
  for (const id of ids.slice(0, limit)) workspaces.push(...(await summaryUnlessDeleted(operator, id)));
  return { workspaces, next: ids.length > limit ? (workspaces.at(-1)?.slug ?? after) : null };
}
