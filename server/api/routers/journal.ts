import { z } from "zod";
import { journalFilterSchema } from "@/lib/journal/filter";
import { filterChoices } from "../../journal-viewer/filter-choices";
import { listEntries } from "../../journal-viewer/list-entries";
import { countEntries, exportJournal, readHead } from "../../journal/export-journal";
import { listKeys, rotateKey } from "../../journal/keys";
import { readWebhook, removeWebhook, retryWebhook, setWebhook } from "../../journal/webhook/manage-webhook";
import { adminProcedure, router } from "../trpc";

const pageSchema = journalFilterSchema.extend({
  before: z.int32().min(1).optional(),
  limit: z.int().min(1).max(1000).default(50),
});

const webhookSchema = z.object({
  url: z.string().trim().max(2000),
  secret: z.string().trim().min(16, "A secret has at least 16 characters.").max(500).optional(),
  from: z.enum(["continue", "start", "now"]).default("continue"),
});

export const journalRouter = router({
  export: adminProcedure.input(z.object({ after: z.int32().min(0) })).query(({ input }) => exportJournal(input.after)),
  head: adminProcedure.query(() => readHead()),
  count: adminProcedure.query(() => countEntries()),
  list: adminProcedure.input(pageSchema).query(({ input }) => listEntries(input)),
  choices: adminProcedure.query(() => filterChoices()),
  keys: adminProcedure.query(() => listKeys()),
  rotateKey: adminProcedure.mutation(() => rotateKey()),
  webhook: adminProcedure.query(() => readWebhook()),
  setWebhook: adminProcedure.input(webhookSchema).mutation(({ input }) => setWebhook(input)),
  retryWebhook: adminProcedure.mutation(() => retryWebhook()),
  removeWebhook: adminProcedure.mutation(() => removeWebhook()),
});
