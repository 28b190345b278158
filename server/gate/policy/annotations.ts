import { cleanProse } from "@/lib/clean-text";

const UNIT_SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };
export const DEFAULT_WAIT_SECONDS = UNIT_SECONDS.d;
const LONGEST_WAIT_DAYS = 7;

export const approvers = ["asker", "room-owner", "admin"] as const;
export type Approver = (typeof approvers)[number];

/** What one policy does to a call that it matches. All but `allow` only restrict. */
export type Effect = { id: string; reason: string | undefined } & (
  | { decision: "allow" | "deny" }
  | { decision: "modify"; caps: [string, number][]; dropParameters: string[]; dropFields: string[] }
  | { decision: "step_up"; approver: Approver; timeoutSeconds: number }
  | { decision: "defer"; until: string; timeoutSeconds: number }
);
export type EffectOf<Decision extends Effect["decision"]> = Extract<Effect, { decision: Decision }>;

export class BadAnnotation extends Error {}

function refuse(message: string): never {
  throw new BadAnnotation(message);
}

function listIn(text = ""): string[] {
  return text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

function readCap(item: string): [string, number] {
  const [, name, most] = /^(\w+)\s*[:=]\s*(\d{1,15})$/.exec(item) ?? [];
  return name ? [name, Number(most)] : refuse('Write a cap as @cap("limit: 100").');
}

function readTimeout(text: string | undefined): number {
  if (text === undefined) return DEFAULT_WAIT_SECONDS;
  const [, count, unit] = /^(\d+)\s*([smhd])$/.exec(text) ?? [];
  const seconds = Number(count) * UNIT_SECONDS[unit as keyof typeof UNIT_SECONDS];
  if (seconds > 0 && seconds <= LONGEST_WAIT_DAYS * UNIT_SECONDS.d) return seconds;
  return refuse(`Write a timeout as @timeout("30m"), in s, m, h or d, of at most ${LONGEST_WAIT_DAYS} days.`);
}

type Annotations = Partial<Record<string, string>>;

const ALLOWED: Record<string, string[]> = {
  allow: [],
  deny: [],
  modify: ["cap", "dropParameter", "dropField"],
  step_up: ["approver", "timeout"],
  defer: ["until", "timeout"],
};

/** An unknown annotation is refused, since a misspelt one would quietly change what the policy does. */
export function readEffect(keyword: "permit" | "forbid", annotations: Annotations, fallbackId: string): Effect {
  const { id = fallbackId, decision = keyword === "permit" ? "allow" : "deny", reason, ...rest } = annotations;
  if (!/^[\w-]{1,60}$/.test(id)) refuse("An @id is up to 60 letters, digits, hyphens and underscores.");
  if (!Object.hasOwn(ALLOWED, decision)) refuse(`A @decision is one of ${Object.keys(ALLOWED).join(", ")}.`);
  if ((keyword === "permit") !== (decision === "allow"))
    refuse(`Write a policy that decides "${decision}" as a ${keyword === "permit" ? "forbid" : "permit"}.`);
  const known = ["id", "decision", "reason", ...(ALLOWED[decision] ?? [])];
  const unknown = Object.keys(rest).find((name) => !known.includes(name));
  if (unknown) refuse(`A policy that decides "${decision}" has no @${unknown}. It can have @${known.join(", @")}.`);

  const common = { id, reason: reason ? cleanProse(reason) : undefined };
  switch (decision) {
    case "modify": {
      const [caps, dropParameters, dropFields] = [
        listIn(rest.cap).map(readCap),
        listIn(rest.dropParameter),
        listIn(rest.dropField),
      ];
      if (caps.length + dropParameters.length + dropFields.length === 0)
        refuse("Say what to modify, with @cap, @dropField or @dropParameter.");
      return { ...common, decision, caps, dropParameters, dropFields };
    }
    case "step_up": {
      const approver =
        approvers.find((each) => each === (rest.approver ?? "asker")) ??
        refuse(`An @approver is one of ${approvers.join(", ")}.`);
      return { ...common, decision, approver, timeoutSeconds: readTimeout(rest.timeout) };
    }
    case "defer": {
      const until = rest.until?.trim() ? rest.until : refuse('State the condition, as @until("office hours begin").');
      return { ...common, decision, until: cleanProse(until), timeoutSeconds: readTimeout(rest.timeout) };
    }
    default:
      return { ...common, decision: keyword === "permit" ? "allow" : "deny" };
  }
}
