import { z } from "zod";
import { scopeSchema } from "../data/scope";

const DAY_SECONDS = 86_400;
export const DEFAULT_GRANT_SECONDS = 30 * DAY_SECONDS;
export const DEFAULT_ENVELOPE_SECONDS = 90 * DAY_SECONDS;
export const MAX_REQUEST_SECONDS = 365 * DAY_SECONDS;
export const OWNER_GRANT_SECONDS = 100 * 365 * DAY_SECONDS;

export const peopleSchema = z.array(z.uuid()).max(1000, "A token can name at most 1,000 people.");
export const tokenSchema = z.string().max(100_000);

export const grantTermsSchema = z.strictObject({
  workspaceId: z.uuid(),
  datasetId: z.uuid(),
  holderId: z.uuid(),
  /** Those to whom the holder may pass on a narrower grant. The token names them, or no attenuation could reach them. */
  passToIds: peopleSchema.optional(),
  /** Empty for a grant that only lets its holder count the rows. */
  fieldIds: z.array(z.string().min(1).max(20)).max(1000),
  scope: scopeSchema,
  expiresAt: z.iso.datetime(),
});
/** What a grant says, and what its owner is shown before signing. */
export type GrantTerms = z.infer<typeof grantTermsSchema>;

export const signedGrantSchema = z.strictObject({ terms: grantTermsSchema, token: tokenSchema });
export type SignedGrant = z.infer<typeof signedGrantSchema>;

export const envelopeTermsSchema = grantTermsSchema.omit({ holderId: true, passToIds: true }).extend({
  holderIds: peopleSchema.min(1, "An envelope must name at least one person."),
  /** The longest life of a grant that is made from it. The host enforces this; the token holds the rest. */
  maxTtlSeconds: z.int().min(1).max(MAX_REQUEST_SECONDS, "A grant from an envelope can last a year at most."),
});
export type EnvelopeTerms = z.infer<typeof envelopeTermsSchema>;

export const signedEnvelopeSchema = z.strictObject({ terms: envelopeTermsSchema, token: tokenSchema });
export type SignedEnvelope = z.infer<typeof signedEnvelopeSchema>;

/** Whatever a root key signs as a token. */
export type Terms = GrantTerms | EnvelopeTerms;

export function peopleNamed(terms: Terms): string[] {
  return "holderIds" in terms ? terms.holderIds : [terms.holderId, ...(terms.passToIds ?? [])];
}

/** Tokens hold whole seconds, so terms do too. */
export function expiryAfter(seconds: number, now: Date = new Date()): string {
  return new Date((Math.floor(now.getTime() / 1000) + seconds) * 1000).toISOString();
}

/** For a grant that is made from something that ends at `end`. */
export function expiryWithin(seconds: number, end: string, now?: Date): string {
  const wanted = expiryAfter(seconds, now);
  return Date.parse(wanted) < Date.parse(end) ? wanted : end;
}

/** From the present end, so that renewing never shortens anything. */
export function renewedExpiry(end: string, seconds: number, now: Date): string {
  return expiryAfter(seconds, new Date(Math.max(now.getTime(), Date.parse(end))));
}
