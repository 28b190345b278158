import pluralize from "pluralize";
import { CarrelError } from "@/lib/errors";
import { type Quotas, quotasSchema } from "@/lib/quotas";
import type { Db } from "../platform/database";
import { readSetting, type Setting } from "../platform/settings";
import { present } from "./people";

export const defaultQuotas: Setting<Quotas> = { key: "default-quotas", schema: quotasSchema, initial: {} };

/** What the operator allows the transaction's workspace. One that is null or absent is no limit. */
export async function quotasOf(db: Db): Promise<Quotas> {
  const { quotas } = await db.workspace.findFirstOrThrow({ select: { quotas: true } });
  return { ...(await readSetting(db, defaultQuotas)), ...quotasSchema.parse(quotas) };
}

/** Call it once the transaction has made someone a member. Of two who join at once, the second counts the first. */
export async function requireSeat(db: Db): Promise<void> {
  const { members } = await quotasOf(db);
  if (typeof members !== "number") return;
  await db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('seats ' || app_tenant(), 0))`;
  if ((await db.member.count({ where: present })) <= members) return;
  throw new CarrelError(
    "conflict",
    `This workspace is full: its quota is ${pluralize("member", members, true)}. The server's operator can raise it.`,
  );
}
