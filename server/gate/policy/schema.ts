import { type Contract, toolActions } from "../contract/contract";
import type { ParameterType } from "../contract/parameters";
import { resourceTypes } from "../contract/resources";
import { visibleParameters } from "./facts";

const CEDAR_TYPES: Partial<Record<ParameterType, string>> = {
  integer: "Long",
  port: "Long",
  boolean: "Bool",
  ip: "ipaddr",
  cidr: "ipaddr",
};

const COMMON = `entity Person { email: String, role: String };
entity ${resourceTypes.join(", ")} { name: String };

type Run = {
  room: String,
  calls: Long, sameCalls: Long, denials: Long,
  tools: Set<String>, lastTool: String, untrusted: Bool,
  datasets: Set<String>, fields: Set<String>, rooms: Set<String>,
  tokens: Long, costMicros: Long, steps: Long, seconds: Long,
};

action ${toolActions.map((action) => `"${action}"`).join(", ")};`;

function actionOf(contract: Pick<Contract, "name" | "action" | "resourceTypes" | "parameters" | "sensitive">): string {
  const params = visibleParameters(contract).map(([name, { type, schema, fallback }]) => {
    const mayBeAbsent = fallback === undefined && schema.safeParse(undefined).success;
    return `${JSON.stringify(name)}${mayBeAbsent ? "?" : ""}: ${CEDAR_TYPES[type] ?? "String"}`;
  });
  return `action ${JSON.stringify(contract.name)} in "${contract.action}" appliesTo {
  principal: Person,
  resource: [${contract.resourceTypes.join(", ")}],
  context: {
    params: {${params.join(", ")}},
    agent: String, risk: String, fields: Set<String>, mixedScripts: Bool, drift: Long, run: Run,
    now: datetime, hour: Long, weekday: Long, waitedSeconds: Long,
  },
};`;
}

/** The Cedar schema of what cedarRequest makes. Each tool is an action, within the action that its contract declares. */
export function policySchema(contracts: readonly Contract[]): string {
  // Cedar would not look into a policy about an action that no tool has, and would call it impossible.
  const standIns = toolActions
    .filter((action) => !contracts.some((contract) => contract.action === action))
    .map((action) => ({
      name: `any ${action} tool`,
      action,
      resourceTypes: [...resourceTypes],
      parameters: {},
      sensitive: [],
    }));
  return `${[COMMON, ...[...contracts, ...standIns].map(actionOf)].join("\n\n")}\n`;
}
