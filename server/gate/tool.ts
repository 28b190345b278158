import { Ajv, type ErrorObject } from "ajv";
import { z } from "zod";
import type { BlockContent, Notice } from "@/lib/blocks/block-content";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { Labelled } from "@/lib/labels/labelled";
import type { ToolSpec } from "@/lib/runner/messages";
import { checkStorable } from "@/lib/storable";
import type { Destination } from "../access/allowances";
import type { Db } from "../platform/database";
import type { Permit } from "./permit";

/** What the host knows of the run that is calling. None of it comes from the sandbox. */
export interface ToolContext {
  roomId: string;
  blockId: string;
  /** The run's label so far, which the call's arguments carry. */
  label: Label;
  /** The model that the result goes to. Null for the built-in analyst. */
  destination: Destination | null;
  /** The access request that this same call raised before the run waited. */
  requestId: string | null;
  /** Notes, with the transaction that raises it, the request that this call waits for. */
  waitFor(db: Db, requestId: string): Promise<void>;
}

export interface Product {
  /** For the model. */
  output: unknown;
  /** The rest is for the run's readers. */
  summary: string;
  table?: BlockContent["table"];
  notices?: Notice[];
  /** The dataset that the call was granted more of. */
  widened?: string;
}

/** A waiting call is made again when its run resumes. */
export type ToolResult = { kind: "done"; product: Labelled<Product> } | { kind: "waiting" };

/** A failure that a run's readers are told of by the host, whatever its model makes of it. */
export class Refusal extends CarrelError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly notices: Notice[],
    /** When the failure depends on cells, as a timeout does, it tells of them and carries their label. */
    readonly label: Label = [],
  ) {
    super(code, message);
  }
}

/** `read` changes nothing. `ask` puts a question to a person. `suggest` puts an edit before a room's editors. */
export type ToolAction = "read" | "ask" | "suggest";

export interface ValidatedCall {
  summary: string;
  run(permit: Permit, context: ToolContext): Promise<ToolResult>;
}

export interface Tool {
  spec: ToolSpec;
  action: ToolAction;
  /** Throws when the arguments do not fit. */
  validate(args: unknown): ValidatedCall;
}

interface Contract<Args> {
  name: string;
  action: ToolAction;
  description: string;
  parameters: z.ZodType<Args>;
  describe: (args: Args) => string;
  /** An error's message returns to the model with no label of its own, so it must never quote a cell. */
  run: (args: Args, context: ToolContext) => Promise<ToolResult>;
}

const ajv = new Ajv({ allowUnionTypes: true });

/** Where several shapes are possible each one complains, and the deepest complaints are the ones that help. */
function explain(errors: ErrorObject[]): string {
  const depth = Math.max(...errors.map(({ instancePath }) => instancePath.split("/").length));
  const deepest = errors.filter(({ instancePath }) => instancePath.split("/").length === depth);
  const complaints = deepest.map(({ instancePath, message = "is not valid", keyword, params }) => {
    const detail =
      keyword === "enum" || keyword === "additionalProperties" ? ` (${Object.values(params).join(", ")})` : "";
    return `arguments${instancePath} ${message}${detail}`;
  });
  return [...new Set(complaints)].slice(0, 5).join("; ");
}

/** The schema that a model is shown is the one that its arguments are checked against. */
export function defineTool<Args>({ name, action, description, parameters, describe, run }: Contract<Args>): Tool {
  const schema = z.toJSONSchema(parameters, { target: "draft-7", io: "input" });
  const fits = ajv.compile<Args>(schema as Record<string, unknown>);
  return {
    spec: { name, description, parameters: schema },
    action,
    validate(args) {
      checkStorable(args);
      if (!fits(args))
        throw new CarrelError("invalid_input", `The call to ${name} is not valid: ${explain(fits.errors ?? [])}.`);
      return { summary: describe(args), run: (_permit, context) => run(args, context) };
    },
  };
}
