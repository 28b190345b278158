import type { ToolSpec } from "@/lib/runner/messages";
import type { Db } from "../../platform/database";
import type { HttpRequest } from "./invocation";
import type { Parameters } from "./parameters";
import type { Resource, ResourceType } from "./resources";

/**
 * `read` changes nothing. `ask` puts a question to a person. `suggest` puts an edit before a room's editors. `change`
 * changes an outside system.
 */
export const toolActions = ["read", "ask", "suggest", "change"] as const;
export type ToolAction = (typeof toolActions)[number];

export type Risk = "low" | "medium" | "high" | "critical";

export type Arguments = Readonly<Record<string, unknown>>;

/** What the host builds from the arguments. No model writes one. */
export type Invocation = { kind: "function" } | { kind: "command"; words: string[] } | ({ kind: "http" } & HttpRequest);

/** Arguments that fit their contract. It is not yet allowed, and has no way to run. */
export interface ValidatedCall {
  readonly contract: Contract;
  readonly args: Arguments;
  readonly invocation: Invocation;
  /** The call in the host's words. */
  summary: string;
  /** The parameters in which a name mixes scripts. */
  mixedScripts: string[];
}

/** All that can be known of a tool without running it. */
export interface Contract {
  name: string;
  version: number;
  action: ToolAction;
  resourceTypes: ResourceType[];
  risk: Risk;
  parameters: Parameters;
  /** Kept from the policy and the flow rules, which admins write. */
  sensitive: string[];
  /** Whether making the call twice does no more than making it once. */
  idempotent: boolean;
  timeoutMs: number;
  /** Only the built-in analyst can be given it. */
  builtInOnly: boolean;
  /** As MCP lists a tool. */
  spec: ToolSpec;
  /** Throws when the arguments do not fit. `verbatim` is for arguments that no model wrote, which need no cleaning. */
  validate(args: unknown, verbatim?: boolean): ValidatedCall;
  /** What the call would act on, by the names that are stored and not as the model spelled them. */
  locate(db: Db, call: ValidatedCall, roomId: string): Promise<Resource[]>;
  /** The arguments of a call that leaves out those fields of a dataset, as far as it can. */
  withoutFields(db: Db, call: ValidatedCall, datasetId: string, fields: string[]): Promise<Arguments>;
}
