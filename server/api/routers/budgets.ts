import { z } from "zod";
import { budgetSchema } from "@/lib/usage/budget";
import { removeBudget, setBudget } from "../../usage/budgets";
import { budgetNotices, listBudgets } from "../../usage/read-budgets";
import { adminProcedure, memberProcedure, router } from "../trpc";

export const budgetsRouter = router({
  list: adminProcedure.query(() => listBudgets()),
  set: adminProcedure.input(budgetSchema).mutation(({ input }) => setBudget(input)),
  remove: adminProcedure
    .input(z.object({ budgetId: z.string().max(100) }))
    .mutation(({ input }) => removeBudget(input.budgetId)),
  notices: memberProcedure.query(() => budgetNotices()),
});
