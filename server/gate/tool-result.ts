import type { BlockContent, Notice } from "@/lib/blocks/block-content";
import { CarrelError, type ErrorCode } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { Labelled } from "@/lib/labels/labelled";
import type { Destination } from "../access/allowances";
import type { Db } from "../platform/database";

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
  /** Aborts when the run stops, or the call's time is up. */
  signal: AbortSignal;
}

export interface Product<Output = unknown> {
  /** For the model. */
  output: Output;
  /** The rest is for the run's readers. */
  summary: string;
  table?: BlockContent["table"];
  notices?: Notice[];
  /** The dataset that the call was granted more of. */
  widened?: string;
}

/** A waiting call is made again when its run resumes. */
export type ToolResult<Output = unknown> = { kind: "done"; product: Labelled<Product<Output>> } | { kind: "waiting" };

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
