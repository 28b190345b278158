import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { CarrelError } from "@/lib/errors";
import type { Actor } from "../platform/actor";
import { fixedSite } from "../platform/site";
import { networkOf } from "../workspaces/limit-failures";

const DEFAULT_CALLS_A_MINUTE = 12_000;

/** A socket holds memory and may load a document, so opening one counts as this many calls. */
export const SOCKET_COST = 10;

export class RateLimited extends CarrelError {
  constructor(
    readonly retryAfterSeconds: number,
    whose: string,
  ) {
    const wait = `${retryAfterSeconds} second${retryAfterSeconds === 1 ? "" : "s"}`;
    super("rate_limited", `Too many requests ${whose}. Try again in ${wait}.`);
  }
}

export interface Caller {
  actor: Actor;
  address: string;
}

function subjectOf({ actor, address }: Caller): { key: string; whose: string } {
  if (actor.kind === "member" && "apiKeyId" in actor.via) return { key: actor.via.apiKeyId, whose: "with this key" };
  if ("personId" in actor) return { key: actor.personId, whose: "from your account" };
  return { key: networkOf(address), whose: "from your network address" };
}

/** In memory, since it is asked on every call. So each server counts for itself, and a restart forgets. */
let limiter: RateLimiterMemory | undefined;

/** Counts calls against the caller's minute, and rejects with `RateLimited` once that is used up. */
export async function limitRate(caller: Caller, calls = 1): Promise<void> {
  const points = fixedSite().callsAMinute ?? DEFAULT_CALLS_A_MINUTE;
  if (points === 0) return;
  if (limiter?.points !== points) limiter = new RateLimiterMemory({ points, duration: 60 });
  const { key, whose } = subjectOf(caller);
  await limiter.consume(key, calls).catch((refusal: unknown) => {
    if (!(refusal instanceof RateLimiterRes)) throw refusal;
    throw new RateLimited(Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)), whose);
  });
}
