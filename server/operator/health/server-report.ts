import { z } from "zod";

/** Servers of two releases can share a database during an upgrade, so add only keys that may be missing. */
export const serverReportSchema = z.object({
  hostname: z.string(),
  pid: z.number(),
  startedAt: z.string(),
  version: z.string(),
  node: z.string(),
  url: z.string(),
  host: z.string(),
  port: z.number(),
  /** Whether its environment names a mail server. */
  fixedMail: z.boolean(),
  folder: z.object({
    path: z.string(),
    /** Why it cannot be written to. */
    failure: z.string().optional(),
    freeBytes: z.number().optional(),
  }),
  tier: z.object({ name: z.string(), doesNotStop: z.array(z.string()) }),
  sandboxes: z.object({
    live: z.number(),
    max: z.number(),
    warm: z.number(),
    queued: z.number(),
    failing: z.boolean(),
  }),
});
export type ServerReport = z.infer<typeof serverReportSchema>;
