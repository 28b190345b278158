import { z } from "zod";
import { scopeSchema } from "../data/scope";

export const grantTermsSchema = z.strictObject({
  workspaceId: z.uuid(),
  datasetId: z.uuid(),
  holderId: z.uuid(),
  /** Empty for a grant that only lets its holder count the rows. */
  fieldIds: z.array(z.string().min(1).max(20)).max(1000),
  scope: scopeSchema,
  expiresAt: z.iso.datetime(),
});
/** What a grant says, and what its owner is shown before signing. */
export type GrantTerms = z.infer<typeof grantTermsSchema>;

export const signedGrantSchema = z.strictObject({ terms: grantTermsSchema, token: z.string().max(100_000) });
export type SignedGrant = z.infer<typeof signedGrantSchema>;

const DAY_SECONDS = 86_400;
export const DEFAULT_GRANT_SECONDS = 30 * DAY_SECONDS;
export const MAX_REQUEST_SECONDS = 365 * DAY_SECONDS;
export const OWNER_GRANT_SECONDS = 100 * 365 * DAY_SECONDS;

/** Tokens hold whole seconds, so terms do too. */
export function expiryAfter(seconds: number, now: Date = new Date()): string {
  return new Date((Math.floor(now.getTime() / 1000) + seconds) * 1000).toISOString();
}
