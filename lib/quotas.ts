import { z } from "zod";

const limit = z.int().min(0).nullable().optional();

/** Null is no limit. In a workspace's own, one that is left out is the server's default. */
export const quotasSchema = z.object({
  members: limit,
  storageMegabytes: limit,
  concurrentRuns: z.int().min(1).nullable().optional(),
  /** A workspace's admins state their models' prices, so only the limit on tokens binds them. */
  monthlyTokens: limit,
  monthlyCostCents: limit,
});
export type Quotas = z.infer<typeof quotasSchema>;

const { shape } = quotasSchema;
const inherited = z.literal("default");

/** Only the quotas that it names change. "default" takes one away, which leaves the server's default or no limit. */
export const quotaChangesSchema = z
  .object({
    members: shape.members.or(inherited),
    storageMegabytes: shape.storageMegabytes.or(inherited),
    concurrentRuns: shape.concurrentRuns.or(inherited),
    monthlyTokens: shape.monthlyTokens.or(inherited),
    monthlyCostCents: shape.monthlyCostCents.or(inherited),
  })
  .partial();
export type QuotaChanges = z.infer<typeof quotaChangesSchema>;
