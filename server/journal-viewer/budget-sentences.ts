import { formatAmount } from "@/lib/usage/budget";
import type { Words } from "./entry-words";

function limit(w: Words): string {
  const size = formatAmount(w.text("unit") === "cost" ? "cost" : "tokens", Number(w.text("amount")));
  const scope = w.text("scope");
  if (scope === "quota") return `operator’s monthly quota of ${size}`;
  const person = w.text("personId") ? w.person("personId") : "each person";
  const whose = scope === "workspace" ? "the workspace" : scope === "agent" ? `@${w.person("agentId")}` : person;
  return `monthly budget of ${size} for ${whose}`;
}

export const budgetSentences: Record<string, (w: Words) => string> = {
  "budget.set": (w) => `${w.who} set a ${limit(w)}`,
  "budget.removed": (w) => `${w.who} removed the ${limit(w)}`,
  "budget.warned": (w) => `The ${limit(w)} was ${w.text("warnPercent")}% used`,
  "budget.reached": (w) => `The ${limit(w)} was used up`,
};
