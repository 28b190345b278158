import { isDeepStrictEqual } from "node:util";
import { type QuotaChanges, type Quotas, quotasSchema } from "@/lib/quotas";
import { record } from "../../journal/record";
import { readSetting, writeSetting } from "../../platform/settings";
import { asOperatorIn, INSTALLATION, type Operator } from "../../workspaces/operator";
import { defaultQuotas } from "../../workspaces/quotas";
import { summarise, type WorkspaceSummary } from "./list-workspaces";
import { operateOn, recordInBoth, refuseIfDeleting } from "./operate-on";

function changed(quotas: Quotas, changes: QuotaChanges): Quotas {
  const given = Object.entries<unknown>(changes).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...quotas, ...Object.fromEntries(given) });
  return quotasSchema.parse(Object.fromEntries(merged.filter(([, value]: [string, unknown]) => value !== "default")));
}

export function readDefaultQuotas(operator: Operator): Promise<Quotas> {
  return asOperatorIn(operator, INSTALLATION, (db) => readSetting(db, defaultQuotas));
}

export function changeDefaultQuotas(operator: Operator, changes: QuotaChanges): Promise<Quotas> {
  return asOperatorIn(operator, INSTALLATION, async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${defaultQuotas.key}, 0))`;
    const before = await readSetting(db, defaultQuotas);
    const quotas = changed(before, changes);
    if (isDeepStrictEqual(quotas, before)) return quotas;
    await writeSetting(db, defaultQuotas, quotas);
    record(db, { type: "quotas.defaults_changed", ...quotas });
    return quotas;
  });
}

/** A quota below what is in use takes nothing away. It only refuses more. */
export function changeQuotas(operator: Operator, slug: string, changes: QuotaChanges): Promise<WorkspaceSummary> {
  return operateOn(operator, slug, async (db, workspace) => {
    refuseIfDeleting(workspace);
    const before = quotasSchema.parse(workspace.quotas);
    const quotas = changed(before, changes);
    if (!isDeepStrictEqual(quotas, before)) {
      await db.workspace.updateMany({ data: { quotas } });
      recordInBoth(db, workspace, { type: "quotas.changed", ...quotas });
    }
    return summarise(db, { ...workspace, quotas });
  });
}
