import ipaddr from "ipaddr.js";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { CarrelError } from "@/lib/errors";
import { installationPool } from "../platform/database";
import { hashToken } from "../platform/secrets";

const WINDOW_SECONDS = 15 * 60;
export const ALLOWED_FAILURES = { address: 50, account: 10 };

/** One subscriber has a whole /64 of IPv6 addresses. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(":") : parsed.toString();
}

/** Returns the way to give the point back. */
async function takePoint(kind: keyof typeof ALLOWED_FAILURES, subject: string): Promise<() => Promise<unknown>> {
  const limiter = new RateLimiterPostgres({
    storeClient: installationPool(),
    storeType: "pool",
    tableName: "RateLimit",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: kind,
    points: ALLOWED_FAILURES[kind],
    duration: WINDOW_SECONDS,
  });
  // Hashed, since people sometimes type their password into the email field.
  const key = hashToken(subject);
  try {
    const { isFirstInDuration } = await limiter.consume(key);
    if (isFirstInDuration) await installationPool().query(`DELETE FROM "RateLimit" WHERE expire < $1`, [Date.now()]);
    return () => limiter.reward(key);
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const minutes = Math.max(1, Math.ceil(error.msBeforeNext / 60_000));
    const whose = kind === "account" ? "for this account" : "from your network address";
    throw new CarrelError(
      "rate_limited",
      `Too many failed attempts ${whose}. Try again in ${minutes} minute${minutes === 1 ? "" : "s"}.`,
    );
  }
}

/** Counts the attempt before making it, so that parallel guesses cannot outrun the limit, and forgives it if it succeeds. */
export async function limitFailures<T>(
  { address, email }: { address: string; email?: string },
  attempt: () => Promise<T>,
): Promise<T> {
  const refunds = [await takePoint("address", networkOf(address))];
  if (email !== undefined) refunds.push(await takePoint("account", email));
  const result = await attempt();
  for (const refund of refunds) await refund();
  return result;
}
