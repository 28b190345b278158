import { z } from "zod";
import { runStatusSchema } from "../blocks/block-content";

export const statusFilters = ["not_ended", ...runStatusSchema.options] as const;

export const runFilterSchema = z.object({
  status: z.enum(statusFilters).optional(),
  personId: z.uuid().optional(),
  /** By name, as it was when the run started. */
  agent: z.string().max(100).optional(),
  /** A page's `next`, for the page after it. */
  before: z.object({ at: z.iso.datetime(), id: z.uuid() }).optional(),
  limit: z.int().min(1).max(200).default(50),
});
export type RunFilter = z.infer<typeof runFilterSchema>;
