import { z } from "zod";
import { queryResultSchema } from "../data/query";

export const runStatusSchema = z.enum([
  "queued",
  "running",
  "waiting",
  "succeeded",
  "failed",
  "timed_out",
  "cancelled",
]);
export type RunStatus = z.infer<typeof runStatusSchema>;

export { hasEnded } from "./has-ended";

/** Who made a block. Everyone who can open its room may know this. */
export const bylineSchema = z.object({
  agent: z.string(),
  /** The model's provider in words, or null for the built-in analyst. */
  provider: z.string().nullable(),
  personId: z.string(),
  personName: z.string(),
});
export type Byline = z.infer<typeof bylineSchema>;

export const blockStepSchema = z.object({
  tool: z.string(),
  /** What was asked of the tool, in words. */
  summary: z.string(),
  state: z.enum(["running", "done", "refused"]),
  /** What came back, in words. */
  result: z.string().optional(),
});
export type BlockStep = z.infer<typeof blockStepSchema>;

/** The host's own word on what it kept from a run. No model writes or removes one. */
export const noticeSchema = z.object({
  kind: z.enum(["rows_limited", "withheld", "locked"]),
  datasetId: z.string(),
  dataset: z.string(),
  fields: z.array(z.object({ id: z.string(), name: z.string() })),
  /** The asker has been granted more since. The notice stands until the run queries that dataset again. */
  outdated: z.boolean().optional(),
});
export type Notice = z.infer<typeof noticeSchema>;

export const blockContentSchema = z.object({
  status: runStatusSchema,
  /** Markdown, and untrusted. */
  text: z.string(),
  steps: z.array(blockStepSchema),
  /** The result of the run's last query. */
  table: queryResultSchema.pick({ columns: true, rows: true, masked: true, hasMore: true }).optional(),
  notices: z.array(noticeSchema),
  /** The host's own word on what the policy changed, and on what flow rules noted. */
  remarks: z.array(z.string()).optional(),
  /** Why the run failed. */
  error: z.string().optional(),
  /** Queued until the workspace has fewer runs at work. */
  isInLine: z.boolean().optional(),
  /** The name of the last person who changed the text. */
  editedBy: z.string().optional(),
});
export type BlockContent = z.infer<typeof blockContentSchema>;
