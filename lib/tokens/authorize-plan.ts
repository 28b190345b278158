import { type Condition, ordinal, type Scope } from "../data/scope";
import { CarrelError } from "../errors";
import type { BiscuitEngine } from "./biscuit-engine";
import { OPEN_HIGH, OPEN_LOW, setTerm, stringTerm, timeTerm } from "./datalog";
import { earliestExpiryMs, rightFact } from "./grammar";
import { withToken } from "./open-token";

/** A read that the host proposes. The SQL must be built from this same plan (P5). */
export interface Plan {
  workspaceId: string;
  datasetId: string;
  holderId: string;
  runId: string | null;
  now: Date;
  /** Empty for a bare count. */
  fieldIds: readonly string[];
  scope: Scope;
}

interface Verdict {
  revocationIds: string[];
  expiresAtMs: number;
}

const MAX_VERDICTS = 1000;
const MAX_VERDICT_KEY_LENGTH = 8000;
/** Plans that passed, oldest first. Only time can change such a verdict. */
const verdicts = new Map<string, Verdict>();

/** Throws unless the token allows the plan. The caller must still check that none of the ids has been revoked. */
export function authorizePlan(
  engine: BiscuitEngine,
  token: string,
  rootPublicKey: string,
  plan: Plan,
): { revocationIds: string[] } {
  const source = authorizerSource(plan);
  const key = JSON.stringify([rootPublicKey, token, source]);
  const known = verdicts.get(key);
  if (known && plan.now.getTime() < known.expiresAtMs) return { revocationIds: [...known.revocationIds] };

  const timedSource = `time(${timeTerm(plan.now)});\n${source}`;
  const verdict = withToken(engine, token, rootPublicKey, ({ library, biscuit, blocks, revocationIds }) => {
    const expiresAtMs = earliestExpiryMs(blocks);
    const builder = new library.AuthorizerBuilder();
    builder.addCode(timedSource);
    try {
      builder.buildAuthenticated(biscuit).authorize();
    } catch (error) {
      if (error instanceof Error) throw error;
      // Biscuit's refusal quotes the scope's values, which are secret, so it is not kept as the cause.
      const expired = plan.now.getTime() >= expiresAtMs;
      throw new CarrelError(
        "invalid_token",
        expired ? "The token has expired." : "The token does not allow this read.",
      );
    }
    return { revocationIds, expiresAtMs };
  });
  remember(key, verdict);
  return { revocationIds: [...verdict.revocationIds] };
}

function remember(key: string, verdict: Verdict): void {
  if (key.length > MAX_VERDICT_KEY_LENGTH) return;
  verdicts.set(key, verdict);
  const [oldest] = verdicts.keys();
  if (oldest !== undefined && verdicts.size > MAX_VERDICTS) verdicts.delete(oldest);
}

/** Exactly one fact for each key, because a check passes when any one fact matches it. */
function authorizerSource(plan: Plan): string {
  if (new Set(plan.scope.map(({ field }) => field)).size < plan.scope.length) {
    throw new CarrelError("invalid_token", "A token cannot verify a scope with two conditions on one field.");
  }
  return [
    `holder(${stringTerm(plan.holderId)});`,
    ...(plan.runId === null ? [] : [`run(${stringTerm(plan.runId)});`]),
    `plan_fields(${setTerm(plan.fieldIds)});`,
    ...plan.scope.flatMap(conditionFacts),
    `allow if ${rightFact(plan)};`,
  ].join("\n");
}

/** A condition is stated as a range and, where it can be, as a list, since the token may test it either way. */
function conditionFacts(condition: Condition): string[] {
  const field = stringTerm(condition.field);
  const { lows, highs, values } = extent(condition);
  const low = lows.map((each) => position(each, OPEN_LOW)).reduce((a, b) => (a < b ? a : b), OPEN_HIGH);
  const high = highs.map((each) => position(each, OPEN_HIGH)).reduce((a, b) => (a > b ? a : b), OPEN_LOW);
  const range = `plan_range(${field}, ${String(low)}, ${String(high)});`;
  return values ? [range, `plan_in(${field}, ${setTerm(values)});`] : [range];
}

function extent(condition: Condition): Record<"lows" | "highs", (string | undefined)[]> & { values?: string[] } {
  if (condition.kind === "in") return { lows: condition.values, highs: condition.values, values: condition.values };
  const { low, high } = condition;
  return { lows: [low], highs: [high], values: low !== undefined && low === high ? [low] : undefined };
}

/** A value that has no place on the line might lie anywhere, so it counts as an open end. */
function position(value: string | undefined, open: bigint): bigint {
  return (value === undefined ? undefined : ordinal(value)) ?? open;
}
