import { z } from "zod";
import { cleanJson, cleanProse } from "@/lib/clean-text";
import type { GateCall } from "../platform/generated/client";
import type { Invocation } from "./contract/contract";

/** A call as a person reads it, with nothing out of sight. It carries the call's label. */
export interface CallContent {
  summary: string;
  /** As the policy left them. A value is any JSON. */
  parameters: { name: string; value: unknown; mixedScripts: boolean }[];
  /** The request or command that the host built. */
  invocation: Exclude<Invocation, { kind: "function" }> | null;
  /** What the policy changed, and what flow rules noted. */
  notes: string[];
}

const argumentsSchema = z.record(z.string(), z.unknown());

export function viewCall(call: GateCall): CallContent {
  const args = argumentsSchema.parse(cleanJson(JSON.parse(call.arguments ?? call.proposed ?? "{}")));
  const invocation = JSON.parse(call.invocation ?? "null") as Invocation | null;
  return {
    summary: cleanProse(call.summary),
    parameters: Object.entries(args).map(([name, value]) => ({
      name,
      value,
      mixedScripts: call.mixedScripts.includes(name),
    })),
    invocation: invocation?.kind === "function" ? null : invocation,
    notes: call.notes.map(cleanProse),
  };
}
