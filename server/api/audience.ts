import { CarrelError } from "@/lib/errors";
import { currentActor, currentAdmin, currentMember } from "../platform/actor";
import type { Account } from "../workspaces/account";
import { requireOperator } from "../workspaces/operator";

/** A person signed in with a browser, in or outside a workspace. It is the real person, never a sample's part. */
export function currentAccount(): Account {
  const actor = currentActor();
  if (actor.kind === "account") return { personId: actor.personId, signInId: actor.signInId };
  if (actor.kind !== "member") throw new CarrelError("unauthenticated", "Sign in first.");
  const { via } = actor;
  if (!("signInId" in via)) throw new CarrelError("forbidden", "An API key cannot do that. Sign in with a browser.");
  return { personId: via.kind === "sample" ? via.creatorId : actor.personId, signInId: via.signInId };
}

export async function currentOperator(): Promise<{ personId: string }> {
  const { personId } = currentAccount();
  const actor = currentActor();
  // A part shows what an ordinary member can do, so it must not carry its player's powers.
  if (actor.kind === "member" && actor.via.kind === "sample")
    throw new CarrelError("forbidden", "A part in the sample company cannot do that. Open the operator's console.");
  await requireOperator({ personId });
  return { personId };
}

const checks = {
  public: currentActor,
  account: currentAccount,
  member: currentMember,
  admin: currentAdmin,
  operator: currentOperator,
};

/** Whom a procedure or an HTTP door is for. */
export type Audience = keyof typeof checks;

export async function requireAudience(audience: Audience): Promise<void> {
  await checks[audience]();
}
