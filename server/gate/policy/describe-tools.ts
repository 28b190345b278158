import { catalogue } from "../catalogue";
import type { Contract } from "../contract/contract";
import type { ParameterType } from "../contract/parameters";
import { visibleParameters } from "./facts";
import { policySchema } from "./schema";

type Terms = "name" | "version" | "action" | "resourceTypes" | "risk" | "timeoutMs" | "idempotent" | "builtInOnly";

export interface ToolDescription extends Pick<Contract, Terms> {
  description: string;
  parameters: { name: string; type: ParameterType; optional: boolean; sensitive: boolean; seenByPolicy: boolean }[];
}

function describeTool(contract: Contract): ToolDescription {
  const { name, version, action, resourceTypes, risk, timeoutMs, idempotent, builtInOnly, spec } = contract;
  const seen = new Map(visibleParameters(contract));
  return {
    ...{ name, version, action, resourceTypes, risk, timeoutMs, idempotent, builtInOnly },
    description: spec.description,
    parameters: Object.entries(contract.parameters).map(([key, { type, schema }]) => ({
      name: key,
      type,
      optional: schema.safeParse(undefined).success,
      sensitive: contract.sensitive.includes(key),
      seenByPolicy: seen.has(key),
    })),
  };
}

/** What a policy is written against. */
export function describeTools(): { tools: ToolDescription[]; schema: string } {
  return { tools: catalogue().map(describeTool), schema: policySchema(catalogue()) };
}
