import { z } from "zod";
import { exportJournal } from "../../journal/export-journal";
import { adminProcedure, router } from "../trpc";

export const journalRouter = router({
  export: adminProcedure.input(z.object({ after: z.int32().min(0) })).query(({ input }) => exportJournal(input.after)),
});
