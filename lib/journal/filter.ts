import { z } from "zod";

const name = z.string().min(1).max(200);
const time = z.iso.datetime({ offset: true, error: "A time is written as in 2030-01-31T09:00:00Z." });

/** An entry is listed when all of these hold. */
export const journalFilterSchema = z
  .object({
    /** A whole type, such as `tool.denied`, or a kind, such as `tool`. */
    type: name,
    /** The id of whoever acted, or was acted on. */
    person: name,
    run: name,
    dataset: name,
    tool: name,
    since: time,
    /** The first moment that is left out. */
    until: time,
  })
  .partial();
export type JournalFilter = z.infer<typeof journalFilterSchema>;
