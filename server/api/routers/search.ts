import { z } from "zod";
import { search } from "../../search/search";
import { memberProcedure, router } from "../trpc";

export const searchRouter = router({
  find: memberProcedure
    .input(z.object({ text: z.string().max(200, "Search for at most 200 characters.") }))
    .query(({ input }) => search(input.text)),
});
