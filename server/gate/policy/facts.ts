import type { StatefulAuthorizationCall } from "@cedar-policy/cedar-wasm/nodejs";
import { z } from "zod";
import { type Contract, toolActions, type ValidatedCall } from "../contract/contract";
import type { Parameter } from "../contract/parameters";
import { type Resource, resourceSchema } from "../contract/resources";

/** All that the policy sees of a call, apart from the time and the drift. Calls store it, so add keys and rename none. */
export const factsSchema = z.object({
  person: z.object({ id: z.string(), email: z.string(), role: z.string() }),
  agent: z.string(),
  tool: z.string(),
  action: z.enum(toolActions),
  risk: z.string(),
  params: z.record(z.string(), z.json()),
  mixedScripts: z.boolean(),
  resources: z.array(resourceSchema),
  run: z.object({
    room: z.string(),
    calls: z.int(),
    sameCalls: z.int(),
    denials: z.int(),
    tools: z.array(z.string()),
    lastTool: z.string(),
    untrusted: z.boolean(),
    datasets: z.array(z.string()),
    fields: z.array(z.string()),
    rooms: z.array(z.string()),
    tokens: z.int(),
    costMicros: z.int().default(0),
    steps: z.int(),
    seconds: z.int(),
  }),
  proposedAt: z.iso.datetime(),
});
export type Facts = z.infer<typeof factsSchema>;

/** Prose and sensitive values stay out: admins write the policy and see what it decides, without being cleared (P2). */
export function visibleParameters({
  parameters,
  sensitive,
}: Pick<Contract, "parameters" | "sensitive">): [string, Parameter][] {
  return Object.entries(parameters).filter(
    ([name, { type }]) => type !== "text" && type !== "structure" && !sensitive.includes(name),
  );
}

export function paramsOf({ contract, args }: ValidatedCall): Facts["params"] {
  const params: Facts["params"] = {};
  for (const [name, { type, fallback }] of visibleParameters(contract)) {
    const value = (args[name] as string | number | boolean | undefined) ?? fallback;
    if (value !== undefined) params[name] = type === "ip" || type === "cidr" ? extension("ip", String(value)) : value;
  }
  return params;
}

function extension(fn: string, arg: string): { __extn: { fn: string; arg: string } } {
  return { __extn: { fn, arg } };
}

export interface Moment {
  now: Date;
  /** From 0 to 100. */
  drift: number;
}

/** The shape is stated for admins in schema.ts. */
export function cedarRequest(
  { person, agent, tool, action, risk, params, mixedScripts, run, proposedAt }: Facts,
  { type, name, fields }: Resource,
  { now, drift }: Moment,
): Omit<StatefulAuthorizationCall, "preparsedPolicySetId"> {
  const request = {
    principal: { type: "Person", id: person.id },
    action: { type: "Action", id: tool },
    resource: { type, id: name },
  };
  return {
    ...request,
    context: {
      ...{ agent, risk, params, fields, mixedScripts, run, drift },
      now: extension("datetime", now.toISOString()),
      hour: now.getUTCHours(),
      weekday: now.getUTCDay() || 7,
      waitedSeconds: Math.floor((now.getTime() - Date.parse(proposedAt)) / 1000),
    },
    entities: [
      { uid: request.principal, attrs: { email: person.email, role: person.role }, parents: [] },
      { uid: request.action, attrs: {}, parents: [{ type: "Action", id: action }] },
      { uid: request.resource, attrs: { name }, parents: [] },
    ],
  };
}
