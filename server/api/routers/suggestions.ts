import { z } from "zod";
import { selectionActions } from "@/lib/suggestions/suggestion";
import { iterateAs } from "../../platform/actor";
import { askAboutSelection } from "../../suggestions/ask-selection";
import { acceptSuggestions, rejectSuggestions } from "../../suggestions/decide-suggestions";
import { listSuggestions } from "../../suggestions/list-suggestions";
import { watchSuggestions } from "../../suggestions/view-suggestions";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.uuid() });
const some = room.extend({ ids: z.array(z.uuid("That is not the id of a suggestion.")).max(1000) });

const ask = room.extend({
  agent: z.string().max(100),
  action: z.enum(selectionActions),
  instruction: z.string().trim().max(2000, "An instruction can be at most 2,000 characters long.").default(""),
  anchor: z.string().max(200),
  head: z.string().max(200),
});

export const suggestionsRouter = router({
  watch: memberProcedure
    .input(room)
    .subscription(({ ctx, input, signal }) => iterateAs(ctx.member, watchSuggestions(input.roomId, signal))),
  list: memberProcedure.input(room).query(({ input }) => listSuggestions(input.roomId)),
  ask: memberProcedure.input(ask).mutation(({ input }) => askAboutSelection(input)),
  accept: memberProcedure.input(some).mutation(({ input }) => acceptSuggestions(input.roomId, input.ids)),
  reject: memberProcedure.input(some).mutation(({ input }) => rejectSuggestions(input.roomId, input.ids)),
});
