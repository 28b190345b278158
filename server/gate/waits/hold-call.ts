import type { Label } from "@/lib/labels/label";
import { currentMember } from "../../platform/actor";
import type { Db } from "../../platform/database";
import type { CallWait } from "../../platform/generated/client";
import { Denial } from "../denial";
import { DEFAULT_WAIT_SECONDS, type EffectOf } from "../policy/annotations";
import { mailApprovers } from "./approval-mail";
import { type Ask, findNeeds } from "./approvers";
import { openWait, reviewDeferrals } from "./wait-store";

const MAX_DEFERRALS_A_RUN = 5;
const MAX_APPROVALS_A_RUN = 20;
/** Of each kind. Waiting runs do not count among a person's runs under way, so this bounds them. */
const MAX_OPEN_A_PERSON = 20;

export type CallPlace = Pick<CallWait, "runId" | "step" | "tool">;

async function checkBounds(db: Db, { runId }: CallPlace, kind: CallWait["kind"]): Promise<void> {
  const [most, what] =
    kind === "deferral" ? [MAX_DEFERRALS_A_RUN, "be deferred"] : [MAX_APPROVALS_A_RUN, "ask for approval"];
  if ((await db.callWait.count({ where: { runId, kind } })) >= most)
    throw new Denial("limit", `A run can ${what} at most ${most} times.`, "rate_limited");
  const { personId } = currentMember();
  if ((await db.callWait.count({ where: { kind, status: "open", call: { run: { personId } } } })) >= MAX_OPEN_A_PERSON)
    throw new Denial("limit", `The asker has ${MAX_OPEN_A_PERSON} calls waiting already.`, "rate_limited");
}

function shortest(terms: { timeoutSeconds?: number }[]): number {
  const stated = terms.flatMap(({ timeoutSeconds }) => timeoutSeconds ?? []);
  return stated.length > 0 ? Math.min(...stated) : DEFAULT_WAIT_SECONDS;
}

export async function deferCall(db: Db, place: CallPlace, deferrals: EffectOf<"defer">[]): Promise<CallWait> {
  await checkBounds(db, place, "deferral");
  const reasons = deferrals.map(({ until, reason }) => `It waits until ${until}.${reason ? ` ${reason}` : ""}`);
  await reviewDeferrals(db);
  return openWait(db, { ...place, kind: "deferral", reasons }, shortest(deferrals));
}

export async function askApproval(
  db: Db,
  place: CallPlace,
  asks: Ask[],
  { label, roomId, fingerprint }: { label: Label; roomId: string; fingerprint: string },
): Promise<CallWait> {
  await checkBounds(db, place, "approval");
  const needs = await findNeeds(db, asks, label, roomId);
  const approverIds = [...new Set(needs.flatMap(({ personIds }) => personIds))];
  const reasons = [...new Set(asks.map(({ reason }) => reason))];
  const wait = await openWait(
    db,
    { ...place, kind: "approval", reasons, needs, approverIds, fingerprint },
    shortest(asks),
  );
  await mailApprovers(db, wait);
  return wait;
}

/** A wait that ended badly is the call's end, whatever the policy has come to say since. */
export function checkWaits(waits: CallWait[]): void {
  const ended = waits.find(({ status }) => status === "declined" || status === "expired");
  if (ended?.status === "declined")
    throw new Denial("approver", `This call was declined.${ended.note ? ` The note says: ${ended.note}` : ""}`);
  if (!ended) return;
  const what = ended.kind === "approval" ? "Nobody approved this call in time" : "This call's wait timed out";
  throw new Denial("timeout", `${what}, so it is denied. ${ended.reasons.join(" ")}`);
}
