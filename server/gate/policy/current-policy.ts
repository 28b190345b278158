import { parseRules } from "@/lib/rules/parse-rules";
import { currentWorkspaceId } from "../../platform/actor";
import type { Db } from "../../platform/database";
import { compilePolicy } from "./compile-policy";
import type { Policy } from "./decide";
import { DEFAULT_POLICY } from "./default-policy";

export interface PolicyTexts {
  cedar: string;
  rules: string;
}

/** Version 0, which no row holds. */
export const DEFAULT_TEXTS: PolicyTexts = { cedar: DEFAULT_POLICY, rules: "" };

export interface PolicyInForce extends Policy {
  version: number;
  rules: ReturnType<typeof parseRules>;
}

/** The latest version of each workspace that has been asked for. A version never changes. */
const compiled = new Map<string, PolicyInForce>();

export function compileTexts({ cedar, rules }: PolicyTexts, slot: string, version: number): PolicyInForce {
  return { ...compilePolicy(cedar), rules: parseRules(rules), slot, version };
}

/** Read for each call, so that a change holds for runs that are under way. */
export async function currentPolicy(db: Db): Promise<PolicyInForce> {
  const latest = await db.policyVersion.findFirst({ orderBy: { version: "desc" }, select: { version: true } });
  const [slot, version] = latest ? [currentWorkspaceId(), latest.version] : ["default", 0];
  const known = compiled.get(slot);
  if (known?.version === version) return known;
  const texts = latest ? await db.policyVersion.findFirstOrThrow({ where: { version } }) : DEFAULT_TEXTS;
  const policy = compileTexts(texts, slot, version);
  compiled.set(slot, policy);
  return policy;
}
