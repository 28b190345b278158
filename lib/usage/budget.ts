import { z } from "zod";
import { formatCost } from "./money";

export const DEFAULT_WARN_PERCENT = 80;
const HIGHEST_AMOUNT = 1e15;
const WARN_RANGE = "The warning must be a whole percentage from 1 to 100.";

export const budgetScopeSchema = z.enum(["workspace", "each_person", "person", "agent"]);
export type BudgetScope = z.infer<typeof budgetScopeSchema>;

export const budgetSchema = z
  .object({
    scope: budgetScopeSchema,
    /** The person or the agent. */
    subjectId: z.uuid().nullish(),
    unit: z.enum(["cost", "tokens"]),
    /** For a month: tokens, or millionths of a dollar. */
    amount: z
      .number()
      .min(0, "A budget cannot be negative.")
      .max(HIGHEST_AMOUNT, "That budget is too large.")
      .int("A budget is a whole number of tokens, or of millionths of a dollar."),
    warnPercent: z.int(WARN_RANGE).min(1, WARN_RANGE).max(100, WARN_RANGE).optional(),
  })
  .refine(
    ({ scope, subjectId }) => (scope === "person" || scope === "agent") === Boolean(subjectId),
    "A budget for one person or one agent must name them, and no other budget can.",
  );
export type BudgetSettings = z.infer<typeof budgetSchema>;
export type BudgetUnit = BudgetSettings["unit"];

export function formatAmount(unit: BudgetUnit, amount: number): string {
  return unit === "cost" ? formatCost(amount) : `${amount.toLocaleString("en")} ${amount === 1 ? "token" : "tokens"}`;
}
