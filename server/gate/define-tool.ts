import { z } from "zod";
import { cleanProse } from "@/lib/clean-text";
import { CarrelError } from "@/lib/errors";
import type { Db } from "../platform/database";
import type { Permit } from "./admit";
import { argumentChecker } from "./contract/check-arguments";
import { BadValue } from "./contract/check-values";
import type { Arguments, Contract, Invocation, Risk, ToolAction } from "./contract/contract";
import { buildCommand, buildRequest, checkTemplate, type CommandOf, type HttpOf } from "./contract/invocation";
import type { ArgumentsOf, Parameters } from "./contract/parameters";
import { namedResource, type Resource, type ResourceType } from "./contract/resources";
import { sendRequest } from "./send-request";
import { Refusal, type ToolContext, type ToolResult } from "./tool-result";

const DEFAULT_TIMEOUT_MS = 60_000;

export interface Tool {
  contract: Contract;
  /** Runs the call that the permit holds. There is no other way in. */
  run(permit: Permit, context: ToolContext): Promise<ToolResult>;
}

interface Terms<P extends Parameters, Output> {
  name: string;
  /** Raised whenever a call comes to mean something else, which voids the approvals that wait. */
  version: number;
  description: string;
  action: ToolAction;
  risk: Risk;
  parameters: P;
  sensitive: (keyof P & string)[];
  output: z.ZodType<Output>;
  idempotent: boolean;
  timeoutMs?: number;
  builtInOnly?: boolean;
  describe: (args: ArgumentsOf<P>) => string;
}

interface Inside<P extends Parameters> {
  resource: {
    types: ResourceType[];
    locate: (db: Db, args: ArgumentsOf<P>, roomId: string) => Promise<Resource[]> | Resource[];
    withoutFields?: (db: Db, args: ArgumentsOf<P>, datasetId: string, fields: string[]) => Promise<ArgumentsOf<P>>;
  };
}

/** An error's message returns to the model with no label of its own, so it must never quote a cell. */
type Runs<Input, Output> = (input: Input, context: ToolContext) => Promise<ToolResult<Output>>;

/** One for each kind of invocation. A request's resource is the host that it goes to. */
type Definition<P extends Parameters, Output> = Terms<P, Output> &
  (
    | (Inside<P> & { run: Runs<ArgumentsOf<P>, Output> })
    | (Inside<P> & { command: CommandOf<P>; runCommand: Runs<string[], Output> })
    | { http: HttpOf<P>; readResponse: Runs<string, Output> }
  );

function invocationOf<P extends Parameters, Output>(definition: Definition<P, Output>, args: Arguments): Invocation {
  if ("command" in definition) return { kind: "command", words: buildCommand(definition.command, args) };
  if ("http" in definition) return { kind: "http", ...buildRequest(definition.http, args, definition.parameters) };
  return { kind: "function" };
}

function contractOf<P extends Parameters, Output>(definition: Definition<P, Output>): Contract {
  const { name, version, description, action, risk, parameters, sensitive, idempotent } = definition;
  if ("command" in definition) checkTemplate(definition.command, parameters);
  if ("http" in definition) checkTemplate(definition.http, parameters);
  const { schema, check } = argumentChecker(parameters);
  const resource = "resource" in definition ? definition.resource : undefined;
  const outputSchema = z.toJSONSchema(definition.output, { target: "draft-7" });
  const contract: Contract = {
    ...{ name, version, action, risk, parameters, sensitive, idempotent },
    resourceTypes: resource?.types ?? ["Endpoint"],
    timeoutMs: definition.timeoutMs ?? DEFAULT_TIMEOUT_MS,
    builtInOnly: definition.builtInOnly ?? false,
    spec: { name, description, parameters: schema, outputSchema },
    validate(given, verbatim = false) {
      try {
        const { args, mixedScripts } = check(given, verbatim);
        const summary = cleanProse(definition.describe(args as ArgumentsOf<P>));
        return { contract, args, invocation: invocationOf(definition, args), summary, mixedScripts };
      } catch (error) {
        if (!(error instanceof BadValue)) throw error;
        throw new CarrelError("invalid_input", `The call to ${name} is not valid: ${error.message}.`);
      }
    },
    async locate(db, { args, invocation }, roomId) {
      if (invocation.kind === "http") return [namedResource("Endpoint", new URL(invocation.url).hostname)];
      return (await resource?.locate(db, args as ArgumentsOf<P>, roomId)) ?? [];
    },
    withoutFields: async (db, { args }, datasetId, fields) =>
      (await resource?.withoutFields?.(db, args as ArgumentsOf<P>, datasetId, fields)) ?? args,
  };
  return contract;
}

export function defineTool<P extends Parameters, Output>(definition: Definition<P, Output>): Tool {
  const contract = contractOf(definition);

  async function invoke({ call }: Permit, context: ToolContext): Promise<ToolResult<Output>> {
    const { invocation } = call;
    if (call.contract === contract) {
      if ("run" in definition) return definition.run(call.args as ArgumentsOf<P>, context);
      if ("command" in definition && invocation.kind === "command")
        return definition.runCommand(invocation.words, context);
      if ("http" in definition && invocation.kind === "http")
        return definition.readResponse(await sendRequest(invocation, context.signal), context);
    }
    throw new Error("The permit is for another tool.");
  }

  return {
    contract,
    async run(permit, context) {
      const result = await invoke(permit, context);
      if (result.kind === "waiting") return result;
      // What the schema does not name is left out.
      const product = result.product.map(({ output, ...rest }) => {
        const parsed = definition.output.safeParse(output);
        if (parsed.success) return { ...rest, output: parsed.data };
        const message = `What ${contract.name} returned does not fit its contract, so it was withheld.`;
        throw new Refusal("internal", message, [], result.product.label);
      });
      return { kind: "done", product };
    },
  };
}
