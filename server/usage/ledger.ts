import { z } from "zod";
import { dayOf } from "@/lib/usage/period";
import { beforeCommit, type Db } from "../platform/database";
import type { Charge } from "./charge";

const named = z.object({ id: z.string().nullable(), name: z.string() });
const agentSchema = named.extend({ model: named.nullable() });

/** Whose usage it is. The agent is as its run stores it. */
export interface Spender {
  personId: string;
  agent: unknown;
}

/**
 * Adds to today's row, with the transaction. Only one person's runs of one agent share a row, and it is held from just
 * before the journal until the commit, so nothing else is ever waited for with it held. Count for one run a transaction.
 */
export function countUsage(
  db: Db,
  { personId, agent: stored }: Spender,
  counted: Partial<Charge & { runs: number; denials: number }>,
): void {
  const agent = agentSchema.parse(stored);
  const { runs = 0, denials = 0, inputTokens = 0, outputTokens = 0, unpricedTokens = 0, costMicros = 0 } = counted;
  const write = async (): Promise<void> => {
    await db.$executeRaw`
      INSERT INTO "UsageDay" AS u (day, "personId", "agentId", "modelId", "agentName", "modelName",
        runs, denials, "inputTokens", "outputTokens", "unpricedTokens", "costMicros")
      VALUES (${dayOf(Date.now())}::date, ${personId}, ${agent.id ?? ""}, ${agent.model?.id ?? ""}, ${agent.name},
        ${agent.model?.name ?? ""}, ${runs}, ${denials}, ${inputTokens}, ${outputTokens}, ${unpricedTokens}, ${costMicros})
      ON CONFLICT ("workspaceId", day, "personId", "agentId", "modelId") DO UPDATE SET
        "agentName" = excluded."agentName", "modelName" = excluded."modelName",
        runs = u.runs + excluded.runs, denials = u.denials + excluded.denials,
        "inputTokens" = u."inputTokens" + excluded."inputTokens",
        "outputTokens" = u."outputTokens" + excluded."outputTokens",
        "unpricedTokens" = u."unpricedTokens" + excluded."unpricedTokens",
        "costMicros" = u."costMicros" + excluded."costMicros"`;
  };
  beforeCommit(db, write, "first");
}
