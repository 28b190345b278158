import { formatAmount } from "@/lib/usage/budget";
import type { Db } from "../platform/database";
import type { Limit, Standing } from "./limits";

/** The name of a person, or the mention of an agent. */
export type NameOf = (id: string | null) => string;

export async function loadNames(db: Db): Promise<NameOf> {
  const members = await db.member.findMany({ select: { person: { select: { id: true, name: true } } } });
  const agents = await db.agent.findMany({ select: { id: true, name: true } });
  const names = new Map([
    ...members.map(({ person }) => [person.id, person.name] as const),
    ...agents.map(({ id, name }) => [id, `@${name}`] as const),
  ]);
  return (id) => names.get(id ?? "") ?? "someone who has left";
}

/** Whose limit it is, as a heading. */
export function titleOf({ scope, subjectId }: Limit, nameOf: NameOf): string {
  if (scope === "quota") return "The operator’s quota";
  if (scope === "workspace") return "The workspace";
  return scope === "each_person" ? "Each person" : nameOf(subjectId);
}

/** It leaves out what was spent, which others' sealed runs are part of. */
export function describeStanding({ limit, personId, level }: Standing, nameOf: NameOf): string {
  const { scope, subjectId, unit, amount, warnPercent } = limit;
  const size = formatAmount(unit, amount);
  const whose = scope === "quota" || scope === "workspace" ? "this workspace" : nameOf(personId ?? subjectId);
  const what = `The monthly ${scope === "quota" ? "quota" : "budget"} of ${size} for ${whose}`;
  const who = scope === "quota" ? "Only the server’s operator" : "An admin of the workspace";
  return level === "reached"
    ? `${what} is used up, so runs on a model are stopped until next month. ${who} can raise it.`
    : `${what} is at least ${warnPercent}% used, and runs on a model stop at 100%. ${who} can raise it.`;
}
