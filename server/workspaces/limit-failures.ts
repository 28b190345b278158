import ipaddr from "ipaddr.js";
import { RateLimiterPostgres, RateLimiterRes } from "rate-limiter-flexible";
import { CarrelError } from "@/lib/errors";
import { type Db, installationPool } from "../platform/database";
import { hashToken } from "../platform/secrets";

const WINDOW_SECONDS = 15 * 60;
export const ALLOWED_FAILURES = { address: 50, account: 10 };

export interface Limit {
  kind: string;
  points: number;
  seconds: number;
  /** Completes "Too many …". */
  tooMany: string;
}

export const FAILURE_LIMITS = {
  address: {
    kind: "address",
    points: ALLOWED_FAILURES.address,
    seconds: WINDOW_SECONDS,
    tooMany: "failed attempts from your network address",
  },
  account: {
    kind: "account",
    points: ALLOWED_FAILURES.account,
    seconds: WINDOW_SECONDS,
    tooMany: "failed attempts for this account",
  },
} satisfies Record<string, Limit>;

/** One subscriber has a whole /64 of IPv6 addresses. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 4).join(":") : parsed.toString();
}

/** Returns the way to give the point back. */
export async function takePoint(
  { kind, points, seconds, tooMany }: Limit,
  subject: string,
): Promise<() => Promise<unknown>> {
  const limiter = new RateLimiterPostgres({
    storeClient: installationPool(),
    storeType: "pool",
    tableName: "RateLimit",
    tableCreated: true,
    clearExpiredByTimeout: false,
    keyPrefix: kind,
    points,
    duration: seconds,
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
    const wait = minutes > 90 ? `${Math.ceil(minutes / 60)} hours` : `${minutes} minute${minutes === 1 ? "" : "s"}`;
    throw new CarrelError("rate_limited", `Too many ${tooMany}. Try again in ${wait}.`);
  }
}

export async function forgetAttempts(db: Db, { kind }: Limit, subject: string): Promise<void> {
  await db.rateLimit.deleteMany({ where: { key: `${kind}:${hashToken(subject)}` } });
}

/** Counts the attempt before making it, so that parallel guesses cannot outrun the limit, and forgives it if it succeeds. */
export async function limitAttempt<T>(limits: [Limit, string][], attempt: () => Promise<T>): Promise<T> {
  const refunds = [];
  for (const [limit, subject] of limits) refunds.push(await takePoint(limit, subject));
  const result = await attempt();
  for (const refund of refunds) await refund();
  return result;
}

export function limitFailures<T>(
  { address, email }: { address: string; email?: string },
  attempt: () => Promise<T>,
): Promise<T> {
  const limits: [Limit, string][] = [[FAILURE_LIMITS.address, networkOf(address)]];
  if (email !== undefined) limits.push([FAILURE_LIMITS.account, email]);
  return limitAttempt(limits, attempt);
}
