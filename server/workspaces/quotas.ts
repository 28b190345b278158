import { type Quotas, quotasSchema } from "@/lib/quotas";
import type { Db } from "../platform/database";
import { readSetting, type Setting } from "../platform/settings";

export const defaultQuotas: Setting<Quotas> = { key: "default-quotas", schema: quotasSchema, initial: {} };

/** What the operator allows the transaction's workspace. One that is null or absent is no limit. */
export async function quotasOf(db: Db): Promise<Quotas> {
  const { quotas } = await db.workspace.findFirstOrThrow({ select: { quotas: true } });
  return { ...(await readSetting(db, defaultQuotas)), ...quotasSchema.parse(quotas) };
}
