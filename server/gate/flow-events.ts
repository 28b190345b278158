import { z } from "zod";
import { cleanIdentifier } from "@/lib/clean-text";
import type { ToolAction, ValidatedCall } from "./contract/contract";
import type { Resource } from "./contract/resources";
import { visibleParameters } from "./policy/facts";

/** Calls store these, so that changed rules can be run over what a run has done. */
export const callEventSchema = z.object({
  op: z.enum(["exec", "read", "write", "connect", "recv"]),
  target: z.string(),
  args: z.array(z.string()).optional(),
  exit: z.int().optional(),
  /** The marks that were on its file or endpoint at the time. */
  objectMarks: z.array(z.string()),
});
export type CallEvent = z.infer<typeof callEventSchema>;

/** A dataset's name is one segment, whatever it holds. */
function fileOf({ type, name }: Resource): string {
  return type === "Dataset" ? `datasets/${cleanIdentifier(name).replaceAll("/", "%2F")}` : `rooms/${name}`;
}

export function eventsOn(resource: Resource, action: ToolAction): CallEvent[] {
  if (resource.type === "Endpoint")
    return (["connect", "recv"] as const).map((op) => ({ op, target: resource.name, objectMarks: [] }));
  if (resource.type === "Workspace" || action === "ask") return [];
  return [{ op: action === "read" ? "read" : "write", target: fileOf(resource), objectMarks: [] }];
}

/** A command's words, or else each value that the policy may see, with a true boolean as `--name`. */
function execArguments({ contract, args, invocation }: ValidatedCall): string[] {
  if (invocation.kind === "command") {
    const sensitive = contract.sensitive.map((name) => String(args[name]));
    return invocation.words.slice(1).filter((word) => !sensitive.includes(word));
  }
  return visibleParameters(contract).flatMap(([name]) => {
    const value = args[name] as string | number | boolean | undefined;
    if (typeof value === "boolean") return value ? `--${name}` : [];
    return value === undefined ? [] : String(value);
  });
}

export function eventsOf(call: ValidatedCall, resources: Resource[]): CallEvent[] {
  const { name, action } = call.contract;
  const exec: CallEvent = { op: "exec", target: name, args: execArguments(call), objectMarks: [] };
  return [exec, ...resources.flatMap((resource) => eventsOn(resource, action))];
}
