import type { Notice } from "@/lib/blocks/block-content";
import type { CarrelError } from "@/lib/errors";
import type { Label } from "@/lib/labels/label";
import type { Labelled } from "@/lib/labels/labelled";
import type { ToolCall } from "@/lib/runner/messages";
import type { Db } from "../platform/database";
import type { Product, ToolContext } from "./tool-result";

/** What became of a call. A refusal goes back to the model as the call's result. */
export type Evidence = {
  summary: string;
  /** What the policy changed and what flow rules noted, for the model and the run's readers alike. */
  notes: string[];
} & (
  | { kind: "done"; product: Labelled<Product> }
  | { kind: "refused"; error: CarrelError; notices: Notice[]; label: Label; endsRun: boolean }
  /** For an access request that the tool raised. */
  | { kind: "waiting" }
  /** For a person's approval, or a condition. */
  | { kind: "held" }
);

/** The run behind a series of calls. */
export interface Caller {
  runId: string;
  agent: { name: string; tools: string[]; maxToolCalls: number };
  /** One transaction, which fails once the run is no longer this caller's to write. */
  write<T>(work: (db: Db) => Promise<T>): Promise<T>;
}

export interface Proposal<Kept = unknown> {
  call: ToolCall;
  /** The call's place among its run's steps. The journal names it so, since a model chooses the call's id. */
  step: number;
  spend: { tokens: number; costMicros: number; steps: number; seconds: number };
  context: ToolContext;
  /** How far a call, in words, is from what was asked, from 0 to 100. Absent where no embeddings are configured. */
  measureDrift?: (call: string) => Promise<number>;
  /** Stores what became of the call, in the transaction that journals it. */
  keep(db: Db, evidence: Evidence): Promise<Kept>;
}
